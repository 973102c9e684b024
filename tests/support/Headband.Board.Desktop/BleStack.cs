using System;
using System.Collections.Generic;
using System.Linq;
using Headband.Protocol;
using Headband.StandIns;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;

namespace Headband.Board.Desktop;

/// <summary>NimBLE between the stand-ins and a <see cref="Phone"/>. It reaches managed code through events, later.</summary>
internal sealed class BleStack(Bench bench, Scheduler scheduler) : IBleStack
{
    private const int OutOfMemory = 6;
    private const int NotConnected = 7;
    private const int OneBlockBytes = 215;

    // Handles are used again, so a stale one names whoever is connected now.
    private const int Handle = 0;
    private const int IntruderHandle = 1;

    private readonly HashSet<GattLocalCharacteristic> _subscribed = [];
    private Phone? _intruder;
    private bool _announced;
    private int _request;

    public bool IsStarted { get; private set; }

    public bool IsAdvertising { get => bench.Link.IsAdvertising; private set => bench.Link.IsAdvertising = value; }

    public int AdvertisementsLeaked { get; private set; }

    /// <summary>The services as they were when advertising began.</summary>
    public Dictionary<Guid, GattLocalCharacteristic[]> Services { get; private set; } = [];

    public (string Name, Guid Service) Advertisement { get; private set; }

    /// <summary>In RAM, as on most images.</summary>
    public Dictionary<Phone, Security> Bonds { get; } = [];

    public Phone? Central { get; private set; }

    public Security Security { get; private set; }

    public int? PasskeyShown { get; set; }

    public int? Answer { get; private set; }

    public static DevicePairing Pairing => BluetoothLEServer.Instance.Pairing;

    private static GattSession Session => BluetoothLEServer.Instance.Session;

    public void RegisterServices()
    {
        if (IsStarted)
            bench.Complain("Registering the services a second time can panic the stack.");
        IsStarted = true;
        Services = BluetoothLEServer.Instance.Providers.Cast<GattServiceProvider>()
            .ToDictionary(
                provider => provider.Service.Uuid, provider =>
                    provider.Service.Members.Cast<GattLocalCharacteristic>().ToArray());
    }

    /// <summary>Works while a central is connected too: the stack has room for three.</summary>
    public void Advertise(BluetoothLEAdvertisement advertisement)
    {
        if (bench.Chip.IsConverting)
            bench.Complain("Advertising waits for the controller, and holds up the stream.");
        AdvertisementsLeaked++;
        Advertisement = (advertisement.Name, advertisement.Service);
        IsAdvertising = advertisement.IsConnectable;
    }

    public int Notify(int connection, Guid characteristic, byte[] value)
    {
        if (value.Length > OneBlockBytes)
            bench.Complain("A notification of two blocks can freeze the runtime for 2 s.");
        if (connection == IntruderHandle)
        {
            _intruder!.OtherNotifications.Add((characteristic, value));
            return 0;
        }

        if (Central is null || connection != Handle)
            return NotConnected;
        if (characteristic == new Guid(Gatt.DataUuid))
            return bench.Link.Notify(value) ? 0 : OutOfMemory;

        Central.OtherNotifications.Add((characteristic, value));
        return 0;
    }

    public void Respond(int request, int error)
    {
        if (request != _request || Answer is not null)
            bench.Complain("A second or late answer to a write locks the GATT server for good.");
        else
            Answer = error;
    }

    public void AcceptPasskey(int passkey) => PasskeyShown = passkey;

    public void DeleteBonds() => Bonds.Clear();

    public GattLocalCharacteristic Find(Guid characteristic) =>
        Services.Values.SelectMany(all => all).Single(one => one.Uuid == characteristic);

    public bool Connect(Phone central, bool announce)
    {
        if (Central is not null || !bench.Link.Connect())
            return false;

        (Central, IsAdvertising) = (central, false);
        if (announce)
            Announce();
        return true;
    }

    /// <summary>A second central connects and subscribes.</summary>
    public bool Intrude(Phone central, bool announce)
    {
        if (!IsAdvertising)
            return false;

        (_intruder, IsAdvertising) = (central, false);
        if (announce)
            scheduler.Post(() => Session.OnStatusChanged(GattSessionStatus.Active));
        scheduler.Post(() => Find(new Guid(Gatt.DataUuid)).OnSubscriberChanged(IntruderHandle, true));
        return true;
    }

    public void Announce()
    {
        _announced = true;
        scheduler.Post(() => Session.OnStatusChanged(GattSessionStatus.Active));
    }

    /// <summary>Before it is announced, that is a failed connection: the runtime tells nobody, and does not advertise.</summary>
    public void Disconnect()
    {
        foreach (GattLocalCharacteristic characteristic in _subscribed.ToArray())
            Subscribe(characteristic, false);
        (Central, Security) = (null, Security.None);
        bench.Link.Disconnect();
        if (!_announced)
            return;

        (_announced, IsAdvertising) = (false, true);
        scheduler.Post(() => Session.OnStatusChanged(GattSessionStatus.Closed));
    }

    public void SwitchOff()
    {
        Disconnect();
        IsAdvertising = false;
    }

    public void ExchangeMtu(int mtu)
    {
        bench.Link.ChangeMtu(mtu);
        scheduler.Post(() => Session.OnMtuChanged(mtu));
    }

    public void Subscribe(GattLocalCharacteristic characteristic, bool subscribed)
    {
        if (subscribed ? _subscribed.Add(characteristic) : _subscribed.Remove(characteristic))
            scheduler.Post(() => characteristic.OnSubscriberChanged(Handle, subscribed));
    }

    public void AskForPasskey() => scheduler.Post(() => Pairing.OnPasskeyWanted());

    public void Secure(Security security)
    {
        Security = security;
        DevicePairingResultStatus status =
            security == Security.None ? DevicePairingResultStatus.AuthenticationFailure : DevicePairingResultStatus.Paired;
        scheduler.Post(() => Pairing.OnEncryptionChanged(status, security == Security.Authenticated));
    }

    /// <summary>Hands a write to managed code. If a later one has taken its place by then, it reads as empty.</summary>
    public void Write(GattLocalCharacteristic characteristic, byte[] value)
    {
        int request = ++_request;
        Answer = null;
        scheduler.Post(() => characteristic.OnWrite(request, request == _request ? value : []));
    }
}
