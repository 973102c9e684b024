using Linux.Bluetooth;
using Tmds.DBus;

namespace Headband.Transports;

/// <summary>One of BlueZ's objects, as one of its interfaces shows it.</summary>
internal sealed record BlueZObject(ObjectPath Path, IDictionary<string, object> Properties)
{
    public string Address => Get<string>("Address") ?? "";

    /// <summary>A device's name, safe to print: anyone in range chooses their own.</summary>
    public string Name => string.Concat((Get<string>("Name") ?? Address).Where(c => !char.IsControl(c)));

    public T? Get<T>(string property) =>
        Properties.TryGetValue(property, out object? value) && value is T typed ? typed : default;

    public bool IsUnder(ObjectPath parent) => Path.ToString().StartsWith($"{parent}/", StringComparison.Ordinal);
}

/// <summary>
/// A connection to BlueZ. Linux.Bluetooth's own manager shares one system-bus connection for the life of the process;
/// with one of our own, closing it also ends our discovery, agent and subscription.
/// </summary>
internal sealed class BlueZ(string busAddress) : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    public Connection Bus { get; } = new(new ClientConnectionOptions(busAddress) { SynchronizationContext = null });

    public T Proxy<T>(ObjectPath path) => Bus.CreateProxy<T>(BluezConstants.DbusService, path);

    public async Task<BlueZObject[]> ListAsync(string @interface) =>
    [
        .. (await Proxy<IObjectManager>(ObjectPath.Root).GetManagedObjectsAsync())
            .Where(entry => entry.Value.ContainsKey(@interface))
            .Select(entry => new BlueZObject(entry.Key, entry.Value[@interface]))
            .OrderBy(found => found.Path),
    ];

    /// <summary>Asks until the answer is yes. False if time runs out first.</summary>
    public static async Task<bool> WaitUntilAsync(Func<Task<bool>> condition, TimeSpan limit, CancellationToken cancellation)
    {
        long began = TimeProvider.System.GetTimestamp();
        while (!await condition())
        {
            if (TimeProvider.System.GetElapsedTime(began) > limit)
                return false;
            await Task.Delay(PollInterval, cancellation);
        }

        return true;
    }

    /// <summary>A failure of D-Bus or BlueZ as a cause and a cure; null for any other exception.</summary>
    public static IOException? Explain(Exception failure) => failure switch
    {
        ConnectException or DisconnectedException or ObjectDisposedException or DBusException
        {
            ErrorName: "org.freedesktop.DBus.Error.ServiceUnknown" or "org.freedesktop.DBus.Error.NameHasNoOwner",
        } => new("BlueZ is not running. Install it and run 'systemctl start bluetooth', or use serial:PORT.", failure),
        DBusException { ErrorName: "org.freedesktop.DBus.Error.AccessDenied" } =>
            new("You may not use Bluetooth here. Join the bluetooth group and log in again.", failure),
        DBusException { ErrorName: "org.bluez.Error.AuthenticationFailed" } =>
            new("The headband refused the passkey. Read it from its USB port, in a terminal at 921600 baud.", failure),
        DBusException other => new($"Bluetooth failed ({other.Message}). Bring the headband closer and try again.", failure),
        TimeoutException => new("Bluetooth timed out. Bring the headband closer and try again.", failure),
        _ => null,
    };

    public void Dispose() => Bus.Dispose();
}
