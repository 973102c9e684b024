using Headband.StandIns;

namespace System.Device.Gpio;

internal enum PinMode
{
    InputPullUp = 2,
    Output = 3,
}

internal enum GpioPulsePolarity
{
    Falling = 1,
}

internal readonly struct PinValue
{
    private readonly bool _high;

    private PinValue(bool high) => _high = high;

    public static implicit operator PinValue(bool value) => new(value);

    public static explicit operator bool(PinValue value) => value._high;
}

internal sealed class GpioController
{
    private const int FirstInputOnlyPin = 34;

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        Libraries.Current.Reserve(pinNumber);
        if (pinNumber >= FirstInputOnlyPin && !Libraries.Current.Machine.IsS3)
            Libraries.Current.Machine.Complain("GPIO 34 to 39 have no output driver and no pull-up.");

        // An output opens low, whatever hangs on it.
        if (mode == PinMode.Output)
            Libraries.Current.Machine.Drive(pinNumber, false);
        else
            Libraries.Current.Machine.PullUp(pinNumber);
        return new GpioPin(pinNumber, mode);
    }
}

internal sealed class GpioPin
{
    private readonly int _number;
    private readonly PinMode _mode;

    internal GpioPin(int number, PinMode mode)
    {
        _number = number;
        _mode = mode;
    }

    public PinValue Read() => Libraries.Current.Machine.Sense(_number);

    public void Write(PinValue value)
    {
        if (_mode != PinMode.Output)
            throw new InvalidOperationException();
        Libraries.Current.Machine.Drive(_number, (bool)value);
    }
}

internal struct GpioPulseCount
{
    public long Count;
    public TimeSpan RelativeTime;
}

internal sealed class GpioPulseCounter
{
    private const int LongestFilter = 1023;

    private readonly int _pin;
    private bool _started;
    private long _atStart;

    public GpioPulseCounter(int pinNumberA, int pinNumberB = -1)
    {
        _pin = pinNumberA;
        Libraries.Current.Reserve(pinNumberA);
        if (pinNumberB >= 0)
            Libraries.Current.Reserve(pinNumberB);
    }

    public GpioPulsePolarity Polarity { get; set => field = _started ? throw new InvalidOperationException() : value; }

    public ushort FilterPulses { get; set => field = value > LongestFilter ? throw new ArgumentException(null) : value; }

    public void Start()
    {
        if (_started)
            throw new InvalidOperationException();
        _started = true;
        _atStart = Edges();
    }

    public GpioPulseCount Read() => new()
    {
        Count = _started ? Edges() - _atStart : 0,
        RelativeTime = new TimeSpan(10 * Libraries.Current.Machine.EdgesCountedAt),
    };

    private long Edges() => Libraries.Current.Machine.CountFallingEdges(_pin, FilterPulses);
}
