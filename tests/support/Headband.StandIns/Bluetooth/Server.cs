using System.Collections;
using Headband.StandIns;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;

namespace nanoFramework.Device.Bluetooth;

internal enum DevicePairingIOCapabilities
{
    DisplayOnly = 0,
    NoInputNoOutput = 3,
}

internal enum DevicePairingProtectionLevel
{
    None = 1,
    EncryptionAndAuthentication = 3,
}

internal enum DevicePairingKinds
{
    DisplayPin = 2,
}

internal enum DevicePairingResultStatus
{
    Paired = 0,
    AuthenticationFailure = 9,
}

internal class BluetoothLEServer
{
    internal BluetoothLEServer()
    {
    }

    public static BluetoothLEServer Instance => Libraries.Current.Server;

    public string DeviceName { get; set; } = "nanoFramework";

    public GattSession Session { get; } = new();

    public DevicePairing Pairing { get; } = new();

    internal ArrayList Providers { get; } = [];
}

internal sealed class DevicePairing
{
    internal DevicePairing()
    {
    }

    public delegate void DevicePairingRequestedHandler(object sender, DevicePairingRequestedEventArgs args);

    public delegate void PairingCompleteHandler(object sender, DevicePairingEventArgs args);

    public event DevicePairingRequestedHandler? PairingRequested;

    public event PairingCompleteHandler? PairingComplete;

    public bool AllowBonding { get; set; } = true;

    public DevicePairingProtectionLevel ProtectionLevel { get; set; } = DevicePairingProtectionLevel.None;

    public DevicePairingIOCapabilities IOCapabilities { get; set; } = DevicePairingIOCapabilities.NoInputNoOutput;

    /// <summary>Not cleared by a disconnect.</summary>
    public bool IsAuthenticated { get; private set; }

    internal void OnPasskeyWanted() => PairingRequested?.Invoke(this, new DevicePairingRequestedEventArgs());

    internal void OnEncryptionChanged(DevicePairingResultStatus status, bool authenticated)
    {
        IsAuthenticated = authenticated;
        PairingComplete?.Invoke(this, new DevicePairingEventArgs(status));
    }
}

internal class DevicePairingRequestedEventArgs
{
    internal DevicePairingRequestedEventArgs()
    {
    }

    public DevicePairingKinds PairingKind => DevicePairingKinds.DisplayPin;

    public void Accept(int passkey) => Libraries.Current.Ble.AcceptPasskey(passkey);
}

internal class DevicePairingEventArgs
{
    internal DevicePairingEventArgs(DevicePairingResultStatus status) => Status = status;

    public DevicePairingResultStatus Status { get; }
}
