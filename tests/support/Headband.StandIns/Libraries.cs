using System;
using System.Collections;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Hardware.Esp32;

namespace Headband.StandIns;

/// <summary>What the libraries remember from one boot to the next reset.</summary>
internal sealed class Libraries(IMachine machine, IBleStack ble)
{
    public const int Unmapped = -1;

    private readonly ArrayList _reservedPins = [];
    private readonly ArrayList _functions = [];
    private readonly ArrayList _functionPins = [];

    public static Libraries Current { get; set; } = null!;

    public IMachine Machine => machine;

    public IBleStack Ble => ble;

    public BluetoothLEServer Server { get; } = new();

    /// <summary>A pin belongs to one driver.</summary>
    public void Reserve(int pin)
    {
        bool taken = machine.IsS3
            ? pin is < 0 or 19 or 20 or (>= 22 and <= 37) or 43 or 44 or > 48
            : pin is < 0 or 1 or 3 or (>= 6 and <= 11) or 16 or 17;
        if (taken)
            machine.Complain("GPIO " + pin.ToString() + " is missing, or belongs to the flash, the PSRAM or the USB port.");
        if (_reservedPins.Contains(pin))
            throw new InvalidOperationException();
        _reservedPins.Add(pin);
    }

    public void Map(int pin, DeviceFunction function)
    {
        _functions.Insert(0, function);
        _functionPins.Insert(0, pin);
    }

    public int PinOf(DeviceFunction function)
    {
        int index = _functions.IndexOf(function);
        return index < 0 ? Unmapped : (int)_functionPins[index]!;
    }
}
