using System.Globalization;
using Headband.Protocol;
using Headband.Simulator;
using Tmds.DBus;
using Properties = System.Collections.Generic.IDictionary<string, object>;

namespace Headband.Benches;

/// <summary>BlueZ with one adapter and some simulated headbands in range, on a bus of its own.</summary>
internal sealed class MockBlueZ : IDisposable
{
    public const string AdapterPath = "/org/bluez/hci0";

    private readonly PrivateBus _bus = new();
    private readonly Connection _connection;
    private readonly List<MockPeripheral> _peripherals = [];
    private volatile bool _discovering;
    private ObjectPath? _agentPath;

    private MockBlueZ() =>
        _connection = new Connection(new ClientConnectionOptions(_bus.Address) { SynchronizationContext = null });

    public string Address => _bus.Address;

    public bool Powered { get; set; } = true;

    /// <summary>The registered agent's capability, which decides how pairing is authenticated.</summary>
    public string? AgentCapability { get; private set; }

    public static async Task<MockBlueZ> StartAsync()
    {
        MockBlueZ blueZ = new();
        await blueZ._connection.ConnectAsync();
        await blueZ._connection.RegisterObjectsAsync([new ObjectManager(blueZ), new AgentManager(blueZ), new Adapter(blueZ)]);
        await blueZ._connection.RegisterServiceAsync("org.bluez");
        return blueZ;
    }

    public static DBusException Error(string name, string message) => new($"org.bluez.Error.{name}", message);

    public async Task<MockPeripheral> AddAsync(string name, SimulatorOptions? options = null)
    {
        MockPeripheral peripheral = new(this, name, $"24:6F:28:00:00:{_peripherals.Count + 1:X2}", options);
        await _connection.RegisterObjectsAsync(peripheral.Objects);
        _peripherals.Add(peripheral);
        return peripheral;
    }

    /// <summary>As when bluetoothd crashes.</summary>
    public Task LeaveBusAsync() => _connection.UnregisterServiceAsync("org.bluez");

    /// <summary>Asks the client's agent. Tmds.DBus does not say who called, so the client is the bus's newest member.</summary>
    public async Task<uint> RequestPasskeyAsync(ObjectPath device)
    {
        string newest = (await _connection.ListServicesAsync()).Where(name => name.StartsWith(':'))
            .MaxBy(name => int.Parse(name.Split('.')[1], CultureInfo.InvariantCulture))!;
        ObjectPath agent = _agentPath ?? throw Error("AuthenticationFailed", "No agent");
        return await _connection.CreateProxy<ICallersAgent>(newest, agent).RequestPasskeyAsync(device);
    }

    public void Dispose()
    {
        _peripherals.ForEach(peripheral => peripheral.Dispose());
        _connection.Dispose();
        _bus.Dispose();
    }

    private Dictionary<ObjectPath, IDictionary<string, Properties>> List()
    {
        Dictionary<ObjectPath, IDictionary<string, Properties>> objects = [];
        void Add(string path, string @interface, Dictionary<string, object> properties) =>
            objects[path] = new Dictionary<string, Properties> { [$"org.bluez.{@interface}"] = properties };

        Add(AdapterPath, "Adapter1", new() { ["Powered"] = Powered });

        // Two that a scan must pass over: someone's speaker, and a headband that is remembered but out of range.
        Add($"{AdapterPath}/dev_speaker", "Device1", new() { ["Address"] = "00:00:00:00:00:01", ["RSSI"] = (short)-40 });
        string[] services = [Gatt.ServiceUuid];
        Add($"{AdapterPath}/dev_absent", "Device1", new() { ["Address"] = "00:00:00:00:00:02", ["UUIDs"] = services });
        foreach (MockPeripheral peripheral in _peripherals)
        {
            Add(peripheral.Path, "Device1", peripheral.Describe(_discovering));
            if (!peripheral.Connected)
                continue;
            Add(peripheral.ControlPath, "GattCharacteristic1", new() { ["UUID"] = Gatt.ControlUuid });
            Add(peripheral.DataPath, "GattCharacteristic1",
                new() { ["UUID"] = Gatt.DataUuid, ["Notifying"] = peripheral.Notifying });
        }

        return objects;
    }

    private sealed class ObjectManager(MockBlueZ blueZ) : IMockObjectManager
    {
        public ObjectPath ObjectPath => ObjectPath.Root;

        public Task<IDictionary<ObjectPath, IDictionary<string, Properties>>> GetManagedObjectsAsync() =>
            Task.FromResult<IDictionary<ObjectPath, IDictionary<string, Properties>>>(blueZ.List());
    }

    private sealed class AgentManager(MockBlueZ blueZ) : IMockAgentManager
    {
        public ObjectPath ObjectPath => "/org/bluez";

        public Task RegisterAgentAsync(ObjectPath agent, string capability)
        {
            (blueZ._agentPath, blueZ.AgentCapability) = (agent, capability);
            return Task.CompletedTask;
        }

        public Task UnregisterAgentAsync(ObjectPath agent)
        {
            blueZ._agentPath = null;
            return Task.CompletedTask;
        }
    }

    private sealed class Adapter(MockBlueZ blueZ) : IMockAdapter
    {
        public ObjectPath ObjectPath => AdapterPath;

        public Task SetDiscoveryFilterAsync(Properties filter) => filter["UUIDs"] is string[] && filter["Transport"] is "le"
            ? Task.CompletedTask
            : throw Error("InvalidArguments", "Invalid arguments in method call");

        public Task StartDiscoveryAsync() => Task.FromResult(blueZ._discovering = true);

        public Task StopDiscoveryAsync() =>
            blueZ._discovering ? Task.FromResult(blueZ._discovering = false) : throw Error("Failed", "No discovery started");

        public Task RemoveDeviceAsync(ObjectPath device)
        {
            blueZ._peripherals.Single(peripheral => peripheral.Path == device).Paired = false;
            return Task.CompletedTask;
        }
    }
}
