using System;
using System.Collections;
using Headband.StandIns;

namespace nanoFramework.Device.Bluetooth.GenericAttributeProfile;

[Flags]
internal enum GattCharacteristicProperties : uint
{
    None = 0,
    Read = 2,
    Write = 8,
    Notify = 16,
}

internal enum GattProtectionLevel
{
    Plain = 0,
    AuthenticationRequired = 1,
    EncryptionRequired = 2,
    EncryptionAndAuthenticationRequired = 3,
}

internal enum GattCommunicationStatus
{
    Success = 0,
    Unreachable = 1,
}

internal class GattLocalCharacteristicParameters
{
    public GattCharacteristicProperties CharacteristicProperties { get; set; }

    public GattProtectionLevel WriteProtectionLevel { get; set; }

    public Buffer? StaticValue { get; set; }
}

internal class GattLocalCharacteristic
{
    private readonly ArrayList _connections = [];

    internal GattLocalCharacteristic(Guid uuid, GattLocalCharacteristicParameters parameters)
    {
        Uuid = uuid;
        CharacteristicProperties = parameters.CharacteristicProperties;
        WriteProtectionLevel = parameters.WriteProtectionLevel;
        StaticValue = parameters.StaticValue;
    }

    public delegate void GattLocalCharacteristicWriteEventHandler(
        GattLocalCharacteristic sender, GattWriteRequestedEventArgs WriteRequestEventArgs);

    public delegate void GattLocalCharacteristicClientsChangedEventHandler(GattLocalCharacteristic sender, object args);

    public event GattLocalCharacteristicWriteEventHandler? WriteRequested;

    public event GattLocalCharacteristicClientsChangedEventHandler? SubscribedClientsChanged;

    public Guid Uuid { get; }

    public GattCharacteristicProperties CharacteristicProperties { get; }

    public GattProtectionLevel WriteProtectionLevel { get; }

    public Buffer? StaticValue { get; }

    /// <summary>Paired or not: nothing protects a subscription.</summary>
    public GattSubscribedClient[] SubscribedClients
    {
        get
        {
            GattSubscribedClient[] clients = new GattSubscribedClient[_connections.Count];
            for (int i = 0; i < clients.Length; i++)
                clients[i] = new GattSubscribedClient((int)_connections[i]!);
            return clients;
        }
    }

    public GattClientNotificationResult[] NotifyValue(Buffer value)
    {
        GattSubscribedClient[] clients = SubscribedClients;
        GattClientNotificationResult[] results = new GattClientNotificationResult[clients.Length];
        for (int i = 0; i < clients.Length; i++)
            results[i] = NotifyValue(value, clients[i]);
        return results;
    }

    /// <summary>Never throws, and reports a value that was cut to the MTU as sent.</summary>
    public GattClientNotificationResult NotifyValue(Buffer value, GattSubscribedClient subscribedClient) =>
        new(Libraries.Current.Ble.Notify(subscribedClient.Connection, Uuid, value.ToArray()));

    internal void OnSubscriberChanged(int connection, bool subscribed)
    {
        _connections.Remove(connection);
        if (subscribed)
            _connections.Add(connection);
        SubscribedClientsChanged?.Invoke(this, null!);
    }

    internal void OnWrite(int request, byte[] value) =>
        WriteRequested?.Invoke(this, new GattWriteRequestedEventArgs(request, value));
}

internal class GattClientNotificationResult
{
    internal GattClientNotificationResult(int error) => ProtocolError = (byte)error;

    public byte ProtocolError { get; }

    public GattCommunicationStatus Status =>
        ProtocolError == 0 ? GattCommunicationStatus.Success : GattCommunicationStatus.Unreachable;
}

internal class GattWriteRequestedEventArgs
{
    private readonly GattWriteRequest _request;

    internal GattWriteRequestedEventArgs(int request, byte[] value) => _request = new GattWriteRequest(request, value);

    public GattWriteRequest GetRequest() => _request;
}

internal class GattWriteRequest
{
    private readonly int _request;

    internal GattWriteRequest(int request, byte[] value)
    {
        _request = request;
        Value = new Buffer(value);
    }

    public Buffer Value { get; }

    public void Respond() => Libraries.Current.Ble.Respond(_request, 0);

    public void RespondWithProtocolError(byte protocolError) => Libraries.Current.Ble.Respond(_request, protocolError);
}
