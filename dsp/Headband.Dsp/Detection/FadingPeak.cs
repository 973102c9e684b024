namespace Headband.Dsp;

/// <summary>The largest recent value, which fades to nothing in so many steps. It costs nothing between calls.</summary>
internal sealed class FadingPeak(int lifeSteps)
{
    private int _size;
    private int _endStep;

    public int At(int step) => step < _endStep ? _size * (_endStep - step) / lifeSteps : 0;

    public void Note(int step, int size)
    {
        if (size <= At(step))
            return;
        _size = size;
        _endStep = step + lifeSteps;
    }
}
