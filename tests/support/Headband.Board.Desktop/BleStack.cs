using System;
using System.Collections.Generic;
using System.Linq;
using Headband.Protocol;
using Headband.StandIns;
using nanoFramework.Device.Bluetooth;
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

    private readonly HashSet<GattLocalCharacteristic> _subscribed = [];
    private int _request;

    public bool IsStarted { get; private set; }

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

    public void Advertise(Guid service)
    {
        if (IsStarted)
            bench.Complain("Advertising a second time can panic the stack.");
        IsStarted = bench.Link.IsAdvertising = true;
        Advertisement = (BluetoothLEServer.Instance.DeviceName, service);
        Services = BluetoothLEServer.Instance.Providers.Cast<GattServiceProvider>()
            .ToDictionary(
                provider => provider.Service.Uuid, provider =>
                    provider.Service.Members.Cast<GattLocalCharacteristic>().ToArray());
    }

    public int Notify(int connection, Guid characteristic, byte[] value)
    {
        if (value.Length > OneBlockBytes)
            bench.Complain("A notification of two blocks can freeze the runtime for 2 s.");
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
        // Nothing advertises while a central is connected.
        if (Central is not null || !bench.Link.Connect())
            return false;

        Central = central;
        if (announce)
            Announce();
        return true;
    }

    public void Announce() => scheduler.Post(() => Session.OnStatusChanged(GattSessionStatus.Active));

    public void Disconnect()
    {
        foreach (GattLocalCharacteristic characteristic in _subscribed.ToArray())
            Subscribe(characteristic, false);
        (Central, Security) = (null, Security.None);
        bench.Link.Disconnect();
        scheduler.Post(() => Session.OnStatusChanged(GattSessionStatus.Closed));
    }

    public void ExchangeMtu(int mtu)
    {
        bench.Link.ChangeMtu(mtu);
        scheduler.Post(() => Session.OnMtuChanged(mtu));
    }

    public void Subscribe(GattLocalCharacteristic characteristic, bool subscribed)
    {
        if (subscribed ? _subscribed.Add(characteristic) : _subscribed.Remove(characteristic))
            scheduler.Post(() => characteristic.OnSubscriberChanged(subscribed ? new GattSubscribedClient(Handle) : null));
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
