namespace Headband.Benchmarks;

/// <summary>How much signal one call of a benchmark works through. It gives the benchmark its "x real time" column.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SignalSecondsAttribute(double seconds) : Attribute
{
    public double Seconds { get; } = seconds;
}
