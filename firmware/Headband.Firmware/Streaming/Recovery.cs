using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// Brings a converter back in mid-stream, without ever waiting, so that the links are served meanwhile. It tries two resets
/// and then a power cycle. The tries are given back after a second of good frames, so a chip that keeps failing is given up.
/// </summary>
internal sealed class Recovery(IClock clock, FrontEnd frontEnd)
{
    private const int Resets = 2;
    private const int MaxTries = Resets + 1;
    private const int RetryMilliseconds = 250;

    private Stage _stage;
    private int _tries;
    private long _dueAt;

    private enum Stage
    {
        Try,
        PowerUp,
        Reset,
        Start,
    }

    public bool HasFailed => _stage == Stage.Try && _tries == MaxTries;

    public void Forgive() => _tries = 0;

    public void Begin(bool forgiven)
    {
        _tries = forgiven ? 0 : _tries;
        Next(Stage.Try, 0);
    }

    /// <summary>Does the next thing, if it is due.</summary>
    /// <returns>True once the chip has been started.</returns>
    public bool Step()
    {
        if (clock.Microseconds() < _dueAt)
            return false;

        switch (_stage)
        {
            case Stage.Try when ++_tries > Resets:
                frontEnd.PowerDown();
                Next(Stage.PowerUp, FrontEnd.OffMilliseconds);
                return false;
            case Stage.PowerUp:
                frontEnd.PowerUp();
                Next(Stage.Reset, Ads1299.PowerUpMilliseconds);
                return false;
            case Stage.Start:
                frontEnd.Start();
                return true;
            default:
                bool answers = frontEnd.Reset() == Fault.None;
                Next(answers ? Stage.Start : Stage.Try, answers ? Ads1299.ReferenceMilliseconds : RetryMilliseconds);
                return false;
        }
    }

    private void Next(Stage stage, int afterMilliseconds)
    {
        _stage = stage;
        _dueAt = clock.Microseconds() + 1000 * afterMilliseconds;
    }
}
