using static Headband.Dsp.Units;

namespace Headband.Dsp;

/// <summary>Holds a blink that has been found until its correction is over, so that the event can span that.</summary>
internal sealed class BlinkReporter(BlinkEvent blink, int scale)
{
    private const int MaxWaitSteps = 20;
    private const int MaxLeadSteps = 6;

    /// <summary>A blink is held, so <see cref="Advance"/> is due on every step.</summary>
    public bool IsHolding;

    private int _startStep;
    private int _peakStep;
    private int _foundStep;
    private int _signedHeight;

    /// <param name="step">The newest step.</param>
    /// <param name="found">A blink that came down in it.</param>
    /// <param name="beganStep">When the latest correction began.</param>
    /// <param name="endedStep">When it ended; <see cref="int.MaxValue"/> while it runs.</param>
    /// <returns>True if the event is new. Its ages count from this step's last frame.</returns>
    public bool Advance(int step, Pulse? found, int beganStep, int endedStep)
    {
        bool report = IsHolding && (found is not null || endedStep <= step || step - _foundStep >= MaxWaitSteps);
        if (report)
        {
            int end = found is not null ? found.FootStep : Min(endedStep, step);
            blink.StartAge = Age(step - _startStep);
            blink.PeakAge = Age(step - _peakStep);
            blink.EndAge = Age(step - Max(end, _foundStep));
            blink.AmplitudeCodes = _signedHeight * CodesPerLevel / scale;
            IsHolding = false;
        }

        if (found is not null)
        {
            bool own = beganStep >= found.FootStep - MaxLeadSteps && beganStep < found.PeakStep && beganStep > _foundStep;
            _startStep = own ? beganStep : found.FootStep;
            _peakStep = found.PeakStep;
            _foundStep = step;
            _signedHeight = found.Sign * found.Height;
            IsHolding = true;
        }

        return report;
    }

    private static int Age(int steps) => (steps * Block.Frames) + Block.Frames - 1;
}
