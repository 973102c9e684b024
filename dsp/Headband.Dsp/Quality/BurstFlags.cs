namespace Headband.Dsp;

/// <summary>Keeps the muscle and movement flags up for 0.75 s. They go on the blocks leaving, so they lead their cause.</summary>
internal sealed class BurstFlags
{
    private const int HoldSteps = Units.StepsPerSecond * 3 / 4;

    public FrameTraits Raised;

    private int _muscleUntilStep;
    private int _movementUntilStep;

    public void Raise(int step, FrameTraits burst)
    {
        if (burst == FrameTraits.Muscle)
            _muscleUntilStep = step + HoldSteps;
        else
            _movementUntilStep = step + HoldSteps;
        Advance(step);
    }

    /// <summary>Due on each step while a flag is raised.</summary>
    public void Advance(int step) =>
        Raised = (step < _muscleUntilStep ? FrameTraits.Muscle : 0) | (step < _movementUntilStep ? FrameTraits.Movement : 0);
}
