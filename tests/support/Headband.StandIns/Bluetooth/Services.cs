using System;
using System.Collections;
using Headband.StandIns;
using nanoFramework.Device.Bluetooth.Advertisement;

namespace nanoFramework.Device.Bluetooth.GenericAttributeProfile;

internal static class GattServiceUuids
{
    public static Guid Battery => Short("180f");

    public static Guid DeviceInformation => Short("180a");

    internal static Guid Short(string code) => new("0000" + code + "-0000-1000-8000-00805f9b34fb");
}

internal static class GattCharacteristicUuids
{
    public static Guid BatteryLevel => GattServiceUuids.Short("2a19");

    public static Guid ModelNumberString => GattServiceUuids.Short("2a24");

    public static Guid SerialNumberString => GattServiceUuids.Short("2a25");

    public static Guid FirmwareRevisionString => GattServiceUuids.Short("2a26");

    public static Guid ManufacturerNameString => GattServiceUuids.Short("2a29");
}

internal class GattServiceProvider
{
    private GattServiceProvider(Guid uuid) => Service = new GattLocalService(uuid);

    public GattLocalService Service { get; }

    /// <summary>Replaces any service of the same UUID. The first one brings the library's Device Information.</summary>
    public static GattServiceProviderResult Create(Guid serviceUuid)
    {
        ArrayList providers = BluetoothLEServer.Instance.Providers;
        for (int i = providers.Count - 1; i >= 0; i--)
        {
            if (((GattServiceProvider)providers[i]!).Service.Uuid.Equals(serviceUuid))
                providers.RemoveAt(i);
        }

        GattServiceProvider provider = new(serviceUuid);
        providers.Add(provider);
        if (providers.Count == 1)
        {
            DataWriter maker = new();
            maker.WriteString("nanoFramework");
            Create(GattServiceUuids.DeviceInformation).ServiceProvider.Service.CreateCharacteristic(
                GattCharacteristicUuids.ManufacturerNameString,
                new() { CharacteristicProperties = GattCharacteristicProperties.Read, StaticValue = maker });
        }

        return new GattServiceProviderResult(provider);
    }

    public void StartAdvertising(GattServiceProviderAdvertisingParameters parameters)
    {
        Libraries.Current.Ble.RegisterServices();
        parameters.Advertisement.IsConnectable = true;
        parameters.Advertisement.Service = Service.Uuid;
        new BluetoothLEAdvertisementPublisher(parameters.Advertisement).Start();
    }
}

internal class GattServiceProviderAdvertisingParameters
{
    /// <summary>It has the name that the server had when these were made.</summary>
    public BluetoothLEAdvertisement Advertisement { get; } = new() { Name = BluetoothLEServer.Instance.DeviceName };
}

internal class GattServiceProviderResult
{
    internal GattServiceProviderResult(GattServiceProvider provider) => ServiceProvider = provider;

    public GattServiceProvider ServiceProvider { get; }
}

internal class GattLocalService
{
    internal GattLocalService(Guid uuid) => Uuid = uuid;

    public Guid Uuid { get; }

    internal ArrayList Members { get; } = [];

    public GattLocalCharacteristicResult CreateCharacteristic(
        Guid characteristicUuid, GattLocalCharacteristicParameters parameters)
    {
        GattLocalCharacteristic characteristic = new(characteristicUuid, parameters);
        Members.Add(characteristic);
        return new GattLocalCharacteristicResult(characteristic);
    }
}

internal class GattLocalCharacteristicResult
{
    internal GattLocalCharacteristicResult(GattLocalCharacteristic characteristic) => Characteristic = characteristic;

    public GattLocalCharacteristic Characteristic { get; }
}
