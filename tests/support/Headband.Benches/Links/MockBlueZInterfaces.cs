using System.Runtime.CompilerServices;
using Tmds.DBus;

[assembly: InternalsVisibleTo(Connection.DynamicAssemblyName)]

namespace Headband.Benches;

// BlueZ's side of the interfaces. They are declared apart from the transport's, so that a wrong name or signature fails.

[DBusInterface("org.freedesktop.DBus.ObjectManager")]
internal interface IMockObjectManager : IDBusObject
{
    Task<IDictionary<ObjectPath, IDictionary<string, IDictionary<string, object>>>> GetManagedObjectsAsync();
}

[DBusInterface("org.bluez.AgentManager1")]
internal interface IMockAgentManager : IDBusObject
{
    Task RegisterAgentAsync(ObjectPath agent, string capability);

    Task UnregisterAgentAsync(ObjectPath agent);
}

[DBusInterface("org.bluez.Adapter1")]
internal interface IMockAdapter : IDBusObject
{
    Task SetDiscoveryFilterAsync(IDictionary<string, object> filter);

    Task StartDiscoveryAsync();

    Task StopDiscoveryAsync();

    Task RemoveDeviceAsync(ObjectPath device);
}

[DBusInterface("org.bluez.Device1")]
internal interface IMockDevice : IDBusObject
{
    Task ConnectAsync();

    Task DisconnectAsync();

    Task PairAsync();

    Task<object> GetAsync(string name);

    Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler);
}

[DBusInterface("org.bluez.GattCharacteristic1")]
internal interface IMockCharacteristic : IDBusObject
{
    Task WriteValueAsync(byte[] value, IDictionary<string, object> options);

    Task StartNotifyAsync();

    Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler);
}

[DBusInterface("org.bluez.Agent1")]
internal interface ICallersAgent : IDBusObject
{
    Task<uint> RequestPasskeyAsync(ObjectPath device);
}
