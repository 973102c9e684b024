using System;
using nanoFramework.Device.Bluetooth.Advertisement;

namespace Headband.StandIns;

/// <summary>NimBLE, as the Bluetooth library's native methods see it.</summary>
internal interface IBleStack
{
    bool IsStarted { get; }

    void RegisterServices();

    void Advertise(BluetoothLEAdvertisement advertisement);

    /// <returns>Zero if queued, 6 if out of buffers, 7 if not connected. One cut to the MTU gives zero.</returns>
    int Notify(int connection, Guid characteristic, byte[] value);

    /// <summary>Answers a write, with zero or an ATT error.</summary>
    void Respond(int request, int error);

    void AcceptPasskey(int passkey);

    void DeleteBonds();
}
