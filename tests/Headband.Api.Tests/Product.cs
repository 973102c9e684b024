using Mono.Cecil;

namespace Headband.Api.Tests;

/// <summary>
/// The product's assemblies as they were just built. Those of the board need nanoFramework's own build, so Headband.Board.Nano,
/// which compiles the sources of Headband.Hal.Esp32, Headband.Ring and Headband.App, stands for them.
/// </summary>
internal static class Product
{
    private static readonly string[] Scaffolding = ["Headband.Api.Tests", "Headband.StandIns", "Headband.Testing"];

    public static Surface Surface { get; } = Surface.Of(
        Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Where(name => name.StartsWith("headband", StringComparison.OrdinalIgnoreCase))
            .Except(Scaffolding)
            .Select(Read));

    public static ModuleDefinition Read(string assembly) => ModuleDefinition.ReadModule(
        Path.Combine(AppContext.BaseDirectory, assembly + ".dll"), new ReaderParameters { InMemory = true });
}
