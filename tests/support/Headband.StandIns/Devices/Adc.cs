using Headband.StandIns;

namespace System.Device.Adc;

internal class AdcController
{
    private const int LastAdc1Channel = 7;

    public AdcChannel OpenChannel(int channelNumber)
    {
        if (channelNumber > LastAdc1Channel)
            Libraries.Current.Machine.Complain("The argument is a channel and no GPIO; only 0 to 7 are pins of ADC1.");
        return new AdcChannel(channelNumber);
    }
}

internal class AdcChannel
{
    private readonly int _channel;

    internal AdcChannel(int channel) => _channel = channel;

    public int ReadValue() => Libraries.Current.Machine.ReadAdc(_channel);
}
