using System;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;
using Buffer = nanoFramework.Device.Bluetooth.Buffer;

namespace Headband.Hal.Esp32;

/// <summary>The three GATT services: ours, Device Information and Battery.</summary>
internal sealed class GattTable
{
    public readonly GattLocalCharacteristic Control;
    public readonly GattLocalCharacteristic Data;

    private readonly GattServiceProvider _provider;
    private readonly GattLocalCharacteristic _battery;
    private readonly Buffer _batteryValue;
    private readonly byte[] _batteryPercent;

    public GattTable(GattProfile profile, string serialNumber)
    {
        // Ours comes first, because the first service brings a Device Information of the library's, which the next replaces.
        _provider = GattServiceProvider.Create(new Guid(profile.ServiceUuid)).ServiceProvider;
        Control = Add(_provider, new Guid(profile.ControlUuid), new GattLocalCharacteristicParameters
        {
            CharacteristicProperties = GattCharacteristicProperties.Write,
            WriteProtectionLevel = GattProtectionLevel.EncryptionAndAuthenticationRequired,
        });
        Data = Add(_provider, new Guid(profile.DataUuid), new GattLocalCharacteristicParameters
        {
            CharacteristicProperties = GattCharacteristicProperties.Notify,
        });

        GattServiceProvider information = GattServiceProvider.Create(GattServiceUuids.DeviceInformation).ServiceProvider;
        AddText(information, GattCharacteristicUuids.ManufacturerNameString, profile.Manufacturer);
        AddText(information, GattCharacteristicUuids.ModelNumberString, profile.Model);
        AddText(information, GattCharacteristicUuids.SerialNumberString, serialNumber);
        AddText(information, GattCharacteristicUuids.FirmwareRevisionString, profile.FirmwareRevision);

        // A Buffer wraps its array, so this "static" value follows the level and needs no handler.
        _batteryPercent = new byte[1];
        _batteryValue = new Buffer(_batteryPercent);
        GattServiceProvider battery = GattServiceProvider.Create(GattServiceUuids.Battery).ServiceProvider;
        _battery = Add(battery, GattCharacteristicUuids.BatteryLevel, new GattLocalCharacteristicParameters
        {
            CharacteristicProperties = GattCharacteristicProperties.Read | GattCharacteristicProperties.Notify,
            StaticValue = _batteryValue,
        });
    }

    /// <summary>Registers all three services. Once only.</summary>
    public Advertiser Advertise() => new(_provider);

    public void PublishBattery(int percent)
    {
        if (_batteryPercent[0] == percent)
            return;

        _batteryPercent[0] = (byte)percent;
        _battery.NotifyValue(_batteryValue);
    }

    private static void AddText(GattServiceProvider service, Guid uuid, string text)
    {
        DataWriter writer = new();
        writer.WriteString(text);
        Add(service, uuid, new GattLocalCharacteristicParameters
        {
            CharacteristicProperties = GattCharacteristicProperties.Read,
            StaticValue = writer.DetachBuffer(),
        });
    }

    private static GattLocalCharacteristic Add(
        GattServiceProvider service, Guid uuid, GattLocalCharacteristicParameters parameters) =>
        service.Service.CreateCharacteristic(uuid, parameters).Characteristic;
}
