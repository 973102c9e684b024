using System;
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
    private GattSubscribedClient? _subscriber;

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
            GattSubscribedClient[] clients = new GattSubscribedClient[_subscriber is null ? 0 : 1];
            if (_subscriber is not null)
                clients[0] = _subscriber;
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

    internal void OnSubscriberChanged(GattSubscribedClient? subscriber)
    {
        _subscriber = subscriber;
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
