using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using Headband.App;
using Headband.Hal.Esp32;

namespace Headband.Board.Desktop;

/// <summary>A file of the application's <c>Boards</c> folder, and the changes that a builder might make to it.</summary>
public sealed class BenchBoard
{
    public BenchBoard(string name)
    {
        Type file = typeof(BoardDescription).Assembly.GetType($"Headband.App.{name}", throwOnError: true)!;
        Description = (BoardDescription)file.GetMethod(nameof(Wrover.Describe))!.Invoke(null, null)!;
    }

    public string Image => Description.Image;

    public int DeployAddress => Description.DeployAddress;

    /// <summary>The pins that it uses, by the names of their fields. The battery's is an ADC channel.</summary>
    public Dictionary<string, int> Pins
    {
        get
        {
            Dictionary<string, int> pins = Numbers(Description).Concat(Numbers(Description.Converter)).ToDictionary();
            pins.Remove(nameof(BoardDescription.DeployAddress));
            pins.Remove(nameof(BoardDescription.SeriesOhms));
            if (pins.ContainsKey(nameof(ConverterPins.Reset)) || pins.ContainsKey(nameof(ConverterPins.PowerDown)))
                pins.Remove(nameof(ConverterPins.Power));
            return pins;
        }
    }

    internal BoardDescription Description { get; }

    public BenchBoard With(string field, int pin)
    {
        object owner = typeof(ConverterPins).GetField(field) is null ? Description : Description.Converter;
        owner.GetType().GetField(field)!.SetValue(owner, pin);
        return this;
    }

    public BenchBoard Without(params string[] fields) => fields.Aggregate(this, (board, field) => board.With(field, Pin.None));

    private static IEnumerable<(string Name, int Number)> Numbers(object owner) =>
        from field in owner.GetType().GetFields(BindingFlags.Public | BindingFlags.Instance)
        where field.GetValue(owner) is int and not Pin.None
        select (field.Name, (int)field.GetValue(owner)!);
}
