using Headband.Client;
using Headband.Protocol;
using Linux.Bluetooth;
using Tmds.DBus;

namespace Headband.Transports;

/// <summary>One connection to a headband's GATT service, from pairing to its loss.</summary>
internal sealed class BleConnection(BlueZ blueZ, ObjectPath path)
{
    private const string Dropped = "The Bluetooth link dropped. Bring the headband closer, and check its battery.";

    // How BlueZ words ATT error 17, by which the headband says that its command queue is full.
    private const string QueueFull = "ATT error: 0x11";

    // The controller's first packets went unanswered. That is common on a sound link, and the next try mostly succeeds.
    private const string Aborted = "le-connection-abort-by-local";
    private const string AbortedInOlderWords = "Software caused connection abort";
    private const int ConnectTries = 5;

    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan StepLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan WriteLimit = TimeSpan.FromSeconds(3);

    private readonly IDevice1 _device = blueZ.Proxy<IDevice1>(path);
    private readonly List<IDisposable> _watches = [];
    private IGattCharacteristic1? _control;

    public BlueZ BlueZ => blueZ;

    public PacketInbox Inbox { get; } = new();

    /// <summary>Connects, pairs if given a passkey, subscribes, and proves with one write that the link is trusted.</summary>
    public static async Task<BleConnection> OpenAsync(
        BlueZ blueZ, ObjectPath device, int? passkey, CancellationToken cancellation)
    {
        BleConnection connection = new(blueZ, device);
        try
        {
            await connection.SetUpAsync(passkey, cancellation).WaitAsync(StepLimit, cancellation);
            return connection;
        }
        catch
        {
            await connection.CloseAsync();
            throw;
        }
    }

    /// <summary>Whether some program has subscribed to the packets. BlueZ ends the subscription of one that has gone.</summary>
    public static async Task<bool> IsListenedToAsync(BlueZ blueZ, ObjectPath device) =>
        await blueZ.Proxy<IDevice1>(device).GetAsync<bool>("Connected")
        && (await blueZ.ListAsync(BluezConstants.GattCharacteristicInterface)).Any(found => found.IsUnder(device)
            && Is(found, Gatt.DataUuid) && (found.Get<bool>("Notifying") || found.Get<bool>("NotifyAcquired")));

    public async Task WriteAsync(byte[] command, CancellationToken cancellation)
    {
        if (!await BlueZ.WaitUntilAsync(() => TryWriteAsync(command, cancellation), WriteLimit, cancellation))
            throw new IOException("The headband takes no more commands. Restart it.");
    }

    public async Task CloseAsync()
    {
        Inbox.Close("The Bluetooth link was closed.");
        _watches.ForEach(watch => watch.Dispose());
        try
        {
            await _device.DisconnectAsync().WaitAsync(StepLimit);
        }
        catch (Exception failure) when (BlueZ.Explain(failure) is not null)
        {
            // Already down.
        }
    }

    private static bool Is(BlueZObject characteristic, string uuid) =>
        uuid.Equals(characteristic.Get<string>("UUID"), StringComparison.OrdinalIgnoreCase);

    private async Task SetUpAsync(int? passkey, CancellationToken cancellation)
    {
        // Left over from a killed program; a fresh connection also ends the stream that it started.
        if (await _device.GetAsync<bool>("Connected"))
            await _device.DisconnectAsync();

        await ConnectAsync(cancellation);
        _watches.Add(await _device.WatchPropertiesAsync(OnDeviceChanged));
        _watches.Add(
            await blueZ.Bus.ResolveServiceOwnerAsync(BluezConstants.DbusService, OnOwnerChanged, _ => Inbox.Close(Dropped)));
        if (passkey is int key)
            await PairAsync(key);
        if (!await BlueZ.WaitUntilAsync(AreServicesResolvedAsync, StepLimit, cancellation))
            throw new TimeoutException();

        BlueZObject[] characteristics =
            [.. (await blueZ.ListAsync(BluezConstants.GattCharacteristicInterface)).Where(c => c.IsUnder(path))];
        _control = Find(characteristics, Gatt.ControlUuid);
        IGattCharacteristic1 data = Find(characteristics, Gatt.DataUuid);
        _watches.Add(await data.WatchPropertiesAsync(OnDataChanged));
        await data.StartNotifyAsync();
        await WriteAsync(Commands.GetInfo(0), cancellation);
    }

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                await _device.ConnectAsync();
                return;
            }
            catch (DBusException failure) when (failure.ErrorMessage is Aborted or AbortedInOlderWords && tries < ConnectTries)
            {
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }

    private async Task PairAsync(int passkey)
    {
        PasskeyAgent agent = new(path, passkey);
        IAgentManager1 agents = blueZ.Proxy<IAgentManager1>("/org/bluez");
        await blueZ.Bus.RegisterObjectAsync(agent);
        await agents.RegisterAgentAsync(agent.ObjectPath, PasskeyAgent.Capability);
        await _device.PairAsync();
        await agents.UnregisterAgentAsync(agent.ObjectPath);
        blueZ.Bus.UnregisterObject(agent);
    }

    private async Task<bool> AreServicesResolvedAsync() =>
        await _device.GetAsync<bool>("Connected")
            ? await _device.GetAsync<bool>("ServicesResolved")
            : throw new IOException(Dropped);

    private async Task<bool> TryWriteAsync(byte[] command, CancellationToken cancellation)
    {
        try
        {
            await _control!.WriteValueAsync(command, new Dictionary<string, object> { ["type"] = "request" })
                .WaitAsync(StepLimit, cancellation);
            return true;
        }
        catch (DBusException busy) when (busy.ErrorName == "org.bluez.Error.InProgress"
            || busy.ErrorMessage.EndsWith(QueueFull, StringComparison.Ordinal))
        {
            return false;
        }
    }

    private IGattCharacteristic1 Find(BlueZObject[] characteristics, string uuid) => blueZ.Proxy<IGattCharacteristic1>(
        characteristics.FirstOrDefault(found => Is(found, uuid))?.Path
        ?? throw new IOException($"The device has no characteristic {uuid}. Check that it runs the headband's firmware."));

    private void OnDataChanged(PropertyChanges changes)
    {
        foreach ((string name, object value) in changes.Changed)
        {
            if (name == "Value" && value is byte[] packet)
                Inbox.Add(packet);
        }
    }

    private void OnDeviceChanged(PropertyChanges changes)
    {
        if (changes.Changed.Any(change => change is { Key: "Connected", Value: false }))
            Inbox.Close(Dropped);
    }

    private void OnOwnerChanged(ServiceOwnerChangedEventArgs change)
    {
        if (change.NewOwner is null)
            Inbox.Close("The Bluetooth service has stopped. Start it with 'systemctl start bluetooth'.");
    }
}
