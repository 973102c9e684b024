using System;
using Headband.StandIns;

namespace nanoFramework.Device.Bluetooth.Advertisement;

internal class BluetoothLEAdvertisement
{
    internal string Name { get; set; } = "";

    internal Guid Service { get; set; }

    /// <summary>Only a service provider can set it.</summary>
    internal bool IsConnectable { get; set; }
}

internal class BluetoothLEAdvertisementPublisher(BluetoothLEAdvertisement advertisement)
{
    /// <summary>Does not throw if the stack already advertises.</summary>
    public void Start() => Libraries.Current.Ble.Advertise(advertisement);
}
