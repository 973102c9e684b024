namespace Headband.Rig;

/// <summary>The extremes of a measure that is taken once a second, however long the run.</summary>
internal sealed class Trend
{
    // A level lasts if five seconds out of nine reach it. A blink or a clench does not.
    private const int Seconds = 9;

    private readonly Queue<double> _latest = [];
    private double _highestLasting = double.NegativeInfinity;
    private double _lowestLasting = double.PositiveInfinity;

    public double Highest { get; private set; }

    public double HighestLasting => Math.Max(_highestLasting, InputMeasures.Median(_latest));

    public double LowestLasting => Math.Min(_lowestLasting, InputMeasures.Median(_latest));

    public void Add(double value)
    {
        if (_latest.Count == Seconds)
        {
            (_highestLasting, _lowestLasting) = (HighestLasting, LowestLasting);
            _latest.Dequeue();
        }

        _latest.Enqueue(value);
        Highest = Math.Max(Highest, value);
    }
}
