using nanoFramework.Device.Bluetooth.Advertisement;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;

namespace Headband.Hal.Esp32;

/// <summary>
/// Advertises, and asks again from time to time: a connection that fails while it is set up ends advertising, and the
/// runtime neither restarts it nor tells.
/// </summary>
/// <remarks>
/// Stopping frees the services under the stack, and a provider's second start registers them twice; either can panic. A
/// publisher of the same advertisement only asks the stack to advertise, which it declines if it already does. But the runtime
/// leaks a copy of the advertisement each time, about 64 bytes of internal RAM, so there is a ration for each boot.
/// </remarks>
internal sealed class Advertiser
{
    // Often in the first quarter of an hour, when someone is most likely trying to connect; then for three and a half hours.
    private const int ShortWaitSeconds = 10;
    private const int ShortWaits = 90;
    private const int LongWaitSeconds = 60;
    private const int Ration = 300;

    private readonly BluetoothLEAdvertisementPublisher _publisher;
    private int _secondsLeft = ShortWaitSeconds;
    private int _renewals;

    /// <summary>Registers all services, and advertises this provider's.</summary>
    public Advertiser(GattServiceProvider provider)
    {
        GattServiceProviderAdvertisingParameters parameters = new();
        provider.StartAdvertising(parameters);
        _publisher = new BluetoothLEAdvertisementPublisher(parameters.Advertisement);
    }

    public void Postpone() => _secondsLeft = ShortWaitSeconds;

    /// <summary>Counts time without a central, and says whether to renew.</summary>
    public bool IsDueAfter(int seconds) => (_secondsLeft -= seconds) <= 0;

    /// <returns>False if the ration is spent.</returns>
    public bool Renew()
    {
        if (_renewals == Ration)
            return false;

        _secondsLeft = ++_renewals < ShortWaits ? ShortWaitSeconds : LongWaitSeconds;
        _publisher.Start();
        return true;
    }
}
