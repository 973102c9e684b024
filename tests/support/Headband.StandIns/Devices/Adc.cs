using Headband.StandIns;

namespace System.Device.Adc;

internal class AdcController
{
    public AdcChannel OpenChannel(int channelNumber)
    {
        if (channelNumber < 0 || channelNumber > (Libraries.Current.Machine.IsS3 ? 9 : 7))
            Libraries.Current.Machine.Complain("The argument is a channel and no GPIO; ADC1 has 0 to 7, or 0 to 9 on an S3.");
        return new AdcChannel(channelNumber);
    }
}

internal class AdcChannel
{
    private readonly int _channel;

    internal AdcChannel(int channel) => _channel = channel;

    public int ReadValue() => Libraries.Current.Machine.ReadAdc(_channel);
}
