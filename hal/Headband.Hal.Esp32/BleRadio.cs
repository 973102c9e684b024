using System;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;
using nanoFramework.Device.Bluetooth.Security;
using Buffer = nanoFramework.Device.Bluetooth.Buffer;

namespace Headband.Hal.Esp32;

/// <summary>The BLE peripheral. Its handlers run on the runtime's event thread, and only copy and answer.</summary>
/// <remarks>
/// The stack lets any central subscribe, paired or not, and does not say which one wrote. So a notification goes out only to a
/// sole subscriber, once a connection was authenticated with the passkey. Advertising stops on a connection, but one that is
/// still being set up is invisible here, and a renewal at that moment can let a second central in. A second subscriber therefore
/// voids the authentication.
/// </remarks>
public sealed class BleRadio : IRadio
{
    private const byte InsufficientAuthentication = 5;

    private readonly GattProfile _profile;
    private readonly byte[] _packet;
    private readonly Buffer _packetBuffer;
    private RadioInbox _inbox = null!;
    private GattTable? _table;
    private Advertiser? _advertiser;
    private GattSubscribedClient? _subscriber;
    private int _subscribers;
    private bool _connected;

    // Whether a central has done anything since the last one went, even if its connection was never reported.
    private bool _heard;

    // The library's own flag outlives the connection, and would vouch for the next central.
    private bool _authenticated;

    public BleRadio(GattProfile profile)
    {
        _profile = profile;
        _packet = new byte[profile.MaxPacketBytes];
        _packetBuffer = new Buffer(_packet);
    }

    internal string Name { get; private set; } = "";

    internal int Passkey => _inbox.Passkey;

    public void Start(RadioInbox inbox, string name, string serialNumber)
    {
        _inbox = inbox;
        BluetoothLEServer server = BluetoothLEServer.Instance;
        server.DeviceName = Name = name;
        server.Session.SessionStatusChanged += OnSessionChanged;
        server.Session.MaxPduSizeChanged += OnMtuChanged;

        // "Display" makes the central ask its user for the passkey.
        server.Pairing.IOCapabilities = DevicePairingIOCapabilities.DisplayOnly;
        server.Pairing.ProtectionLevel = DevicePairingProtectionLevel.EncryptionAndAuthentication;
        server.Pairing.AllowBonding = true;
        server.Pairing.PairingRequested += OnPairingRequested;
        server.Pairing.PairingComplete += OnPairingComplete;

        _table = new GattTable(_profile, serialNumber);
        _table.Control.WriteRequested += OnWrite;
        _table.Data.SubscribedClientsChanged += OnSubscribersChanged;
        _advertiser = _table.Advertise();
    }

    public bool Notify(byte[] packet, int offset, int count)
    {
        GattSubscribedClient? subscriber = _subscriber;
        if (subscriber is null || !_authenticated)
            return false;

        Array.Copy(packet, offset, _packet, 0, count);
        _packetBuffer.Length = (uint)count;
        return _table!.Data.NotifyValue(_packetBuffer, subscriber).Status == GattCommunicationStatus.Success;
    }

    public void PublishBattery(int percent) => _table?.PublishBattery(percent);

    public void ClearBonds()
    {
        // The call throws while the stack is down.
        if (_table is not null)
            DeviceBonding.DeleteAllBonds();
    }

    /// <summary>Brings advertising back if a failed connection has ended it. Call it regularly between streams.</summary>
    /// <param name="seconds">The time since the last call.</param>
    /// <returns>False when only a reboot can keep that promise any longer. No central is connected then.</returns>
    internal bool KeepAdvertising(int seconds)
    {
        if (_advertiser is null || _connected || !_advertiser.IsDueAfter(seconds))
            return true;

        // A connection that failed may have been authenticated first, and that must not vouch for the next.
        if (_heard)
            Forget();
        return _advertiser.Renew();
    }

    private void Hear()
    {
        _heard = true;
        _advertiser?.Postpone();
        if (_subscribers > 1)
            Forget();
    }

    private void Forget()
    {
        _authenticated = _heard = false;
        _subscriber = null;
        _inbox.OnDisconnected();
    }

    private void OnSessionChanged(object sender, GattSessionStatusChangedEventArgs change)
    {
        _connected = change.Status == GattSessionStatus.Active;
        if (_connected)
        {
            // Nothing is reset here: a quick central's MTU, encryption and subscription can be reported before its connection.
            _inbox.OnConnected();
            Hear();
            return;
        }

        Forget();
    }

    private void OnMtuChanged(object? sender, EventArgs change)
    {
        _inbox.OnMtuChanged(BluetoothLEServer.Instance.Session.MaxMtuSize);
        Hear();
    }

    private void OnPairingRequested(object sender, DevicePairingRequestedEventArgs request)
    {
        int passkey = _inbox.Passkey;
        if (request.PairingKind == DevicePairingKinds.DisplayPin && passkey != RadioInbox.NoPasskey)
            request.Accept(passkey);
    }

    // Also raised when a bonded central turns encryption back on. Pairing without a passkey succeeds too, unauthenticated.
    private void OnPairingComplete(object sender, DevicePairingEventArgs result)
    {
        _authenticated = result.Status == DevicePairingResultStatus.Paired && BluetoothLEServer.Instance.Pairing.IsAuthenticated;
        Hear();
    }

    private void OnSubscribersChanged(GattLocalCharacteristic data, object unused)
    {
        GattSubscribedClient[] subscribers = data.SubscribedClients;
        _subscribers = subscribers.Length;
        _subscriber = _subscribers == 1 ? subscribers[0] : null;
        Hear();
    }

    private void OnWrite(GattLocalCharacteristic control, GattWriteRequestedEventArgs write)
    {
        GattWriteRequest request = write.GetRequest();
        int count = int.MaxValue & (int)request.Value.Length;

        // A write that the stack has given up on reads as empty, and answering it would lock the GATT server for good.
        // One that really is empty gets its error from the stack, after 2 s.
        if (count == 0)
            return;

        byte[] value = new byte[count];
        DataReader.FromBuffer(request.Value).ReadBytes(value);
        int error = _authenticated ? _inbox.OnWrite(value, count, true) : InsufficientAuthentication;
        if (error == 0)
            request.Respond();
        else
            request.RespondWithProtocolError((byte)error);
    }
}
