using Headband.Protocol;
using Headband.Simulator;
using Tmds.DBus;

namespace Headband.Benches;

/// <summary>The simulated firmware as BlueZ shows a device: its bond, its connection and its two characteristics.</summary>
internal sealed class MockPeripheral : IDisposable
{
    public const int Passkey = 42917;

    private readonly MockBlueZ _blueZ;
    private readonly string _name;
    private readonly Device _device;
    private readonly Characteristic _data;
    private volatile bool _connected;
    private volatile bool _notifying;
    private volatile bool _bondedOnDevice;

    public MockPeripheral(MockBlueZ blueZ, string name, string address, SimulatorOptions? options)
    {
        (_blueZ, _name, Address) = (blueZ, name, address);
        _device = new Device(this);
        _data = new Characteristic(this, DataPath);
        Objects = [_device, _data, new Characteristic(this, ControlPath)];
        Running = new RunningHeadband(options, Exchange);
    }

    public RunningHeadband Running { get; }

    public IDBusObject[] Objects { get; }

    public string Address { get; }

    public string Path => $"{MockBlueZ.AdapterPath}/dev_{Address.Replace(':', '_')}";

    public string ControlPath => $"{Path}/service000a/char000b";

    public string DataPath => $"{Path}/service000a/char000d";

    public bool Connected => _connected;

    /// <summary>Whether a program has subscribed. BlueZ clears this when that program dies, and stays connected.</summary>
    public bool Notifying
    {
        get => _notifying;
        set => _notifying = value;
    }

    /// <summary>Whether the computer holds a bond. The headband may have forgotten its half.</summary>
    public bool Paired { get; set; }

    public int Pairings { get; private set; }

    /// <summary>Which symptom a forgotten bond has: a failed connection, or else a refused write.</summary>
    public bool StaleBondAbortsConnection { get; set; }

    /// <summary>How many of the next connections are aborted by bad luck.</summary>
    public int Aborts { get; set; }

    /// <summary>How many of the next writes find the headband's command queue full.</summary>
    public int BusyWrites { get; set; }

    public void Reboot() => Running.Use(headband =>
    {
        _bondedOnDevice = false;
        headband.Reboot();
    });

    public Dictionary<string, object> Describe(bool discovering)
    {
        Dictionary<string, object> properties = new()
        {
            ["Address"] = Address,
            ["Name"] = _name,
            ["UUIDs"] = new[] { Gatt.ServiceUuid },
            ["Paired"] = Paired,
            ["Connected"] = Connected,
            ["ServicesResolved"] = Connected,
        };
        if (discovering && !Connected)
            properties["RSSI"] = (short)-60;
        return properties;
    }

    public void Dispose() => Running.Dispose();

    private void Exchange(SimulatedHeadband headband)
    {
        while (headband.Ble.TryReceive(out ReceivedPacket packet))
        {
            if (_notifying)
                _data.Announce("Value", packet.Bytes);
        }

        SetConnected(headband.Ble.IsConnected);
    }

    private void SetConnected(bool connected)
    {
        if (connected == _connected)
            return;
        (_connected, _notifying) = (connected, false);
        _device.Announce("Connected", connected);
    }

    private abstract class Watched
    {
        public event Action<PropertyChanges>? Changed;

        public Task<IDisposable> WatchPropertiesAsync(Action<PropertyChanges> handler)
        {
            Changed += handler;
            return Task.FromResult<IDisposable>(new Subscription(() => Changed -= handler));
        }

        public void Announce(string property, object value) => Changed?.Invoke(PropertyChanges.ForProperty(property, value));

        private sealed class Subscription(Action end) : IDisposable
        {
            public void Dispose() => end();
        }
    }

    private sealed class Device(MockPeripheral owner) : Watched, IMockDevice
    {
        public ObjectPath ObjectPath => owner.Path;

        public Task<object> GetAsync(string name) => Task.FromResult(owner.Describe(discovering: false)[name]);

        public Task ConnectAsync()
        {
            bool aborted = owner.Aborts-- > 0 || (owner.StaleBondAbortsConnection && owner.Paired && !owner._bondedOnDevice);
            owner.Running.Use(headband => owner.SetConnected(!aborted && headband.Ble.Connect()));
            return owner.Connected ? Task.CompletedTask : throw MockBlueZ.Error("Failed", "le-connection-abort-by-local");
        }

        public Task DisconnectAsync()
        {
            owner.Running.Use(headband =>
            {
                headband.Ble.Disconnect();
                owner.SetConnected(false);
            });
            return Task.CompletedTask;
        }

        public async Task PairAsync()
        {
            if (owner.Paired)
                throw MockBlueZ.Error("AlreadyExists", "Already Exists");
            if (await owner._blueZ.RequestPasskeyAsync(ObjectPath) != Passkey)
                throw MockBlueZ.Error("AuthenticationFailed", "Authentication Failed");
            owner.Paired = owner._bondedOnDevice = true;
            owner.Pairings++;
        }
    }

    private sealed class Characteristic(MockPeripheral owner, string path) : Watched, IMockCharacteristic
    {
        public ObjectPath ObjectPath => path;

        public Task StartNotifyAsync() =>
            path == owner.DataPath
                ? Task.FromResult(owner._notifying = true)
                : throw MockBlueZ.Error("NotSupported", "Operation is not supported");

        public Task WriteValueAsync(byte[] value, IDictionary<string, object> options)
        {
            if (!owner.Connected)
                throw MockBlueZ.Error("Failed", "Not connected");
            if (path != owner.ControlPath || options["type"] is not "request")
                throw MockBlueZ.Error("NotSupported", "Operation is not supported");
            if (!owner.Paired || !owner._bondedOnDevice)
                throw MockBlueZ.Error("NotPermitted", "Not paired");
            if (owner.BusyWrites > 0)
            {
                owner.BusyWrites--;
                throw MockBlueZ.Error("Failed", "Operation failed with ATT error: 0x11");
            }

            owner.Running.Use(headband => headband.Ble.Write(value));
            return Task.CompletedTask;
        }
    }
}
