namespace Headband.Recordings;

/// <summary>
/// Turns one channel's microvolts into the codes of an ADS1299 at gain 24, for the cleaner and for replay alike.
/// A BDF at ±187,500 µV maps code for code. Use one instance a channel and give it the samples in order.
/// </summary>
public sealed class ConverterCodes(Channel channel)
{
    private const double LinearShare = 0.99;

    private static readonly SampleScale Converter = SampleScale.Gain24;

    // An amplifier with a wider range can sit at an offset that would rail the converter, or drift to one. The signal is then
    // put back in the middle, which the cleaner takes for one step of an electrode.
    private readonly bool _isWider = !Converter.Holds(channel.Scale.Low, channel.Scale.High);
    private double _reach = Converter.High / 2;
    private double _offset;
    private int _code;

    /// <summary>The next sample's code, held at the rails. A missing sample (NaN) repeats the last code.</summary>
    public int Next(double microvolts)
    {
        if (double.IsNaN(microvolts))
            return _code;
        if (_isWider && Math.Abs(microvolts - _offset) > _reach)
            _offset = microvolts;
        _reach = Converter.High * LinearShare;
        return _code = Converter.ToCode(microvolts - _offset);
    }
}
