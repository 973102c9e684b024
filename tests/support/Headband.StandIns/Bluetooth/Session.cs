using System;

namespace nanoFramework.Device.Bluetooth.GenericAttributeProfile;

internal enum GattSessionStatus
{
    Closed = 0,
    Active = 1,
}

internal class GattSession
{
    internal GattSession()
    {
    }

    public delegate void GattSessionStatusChangedEventHandler(object sender, GattSessionStatusChangedEventArgs args);

    public event GattSessionStatusChangedEventHandler? SessionStatusChanged;

    public event EventHandler? MaxPduSizeChanged;

    /// <summary>Zero before the first exchange, and stale after a disconnect.</summary>
    public ushort MaxMtuSize { get; private set; }

    internal void OnStatusChanged(GattSessionStatus status) =>
        SessionStatusChanged?.Invoke(this, new GattSessionStatusChangedEventArgs(status));

    internal void OnMtuChanged(int mtu)
    {
        MaxMtuSize = (ushort)mtu;
        MaxPduSizeChanged?.Invoke(this, EventArgs.Empty);
    }
}

internal class GattSessionStatusChangedEventArgs
{
    internal GattSessionStatusChangedEventArgs(GattSessionStatus status) => Status = status;

    public GattSessionStatus Status { get; }
}

internal class GattSubscribedClient
{
    internal GattSubscribedClient(int connection) => Connection = connection;

    internal int Connection { get; }
}
