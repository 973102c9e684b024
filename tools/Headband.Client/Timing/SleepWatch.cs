using Headband.Protocol;

namespace Headband.Client;

/// <summary>
/// Puts the link's clock forward after the computer has slept. A sleep shows as a jump of the calendar against that clock, but
/// so does setting the time. It was a sleep only if the stream broke there too: the link fell, or the headband's count jumped.
/// </summary>
internal sealed class SleepWatch(Link link)
{
    private const double ShortestSleepSeconds = 1;

    // Packets from before a sleep may still be read after it, for this long.
    private const double PatienceSeconds = 3;

    // The part of the calendar's lead that was no sleep.
    private double _dismissed;
    private double? _noticedAt;
    private int? _nextWireIndex;

    private double Jump => link.CalendarLead - _dismissed;

    /// <summary>No stream is running, so nothing speaks against a sleep.</summary>
    public void NoteBreak()
    {
        _nextWireIndex = null;
        if (Jump is >= ShortestSleepSeconds and double jump)
            link.AddSleep(jump);
        Dismiss();
    }

    /// <summary>Gives the seconds by which the clock was put forward before this packet.</summary>
    public double Note(SamplesPacket samples, int rateHz, double arrived)
    {
        double lostSeconds = (double)unchecked(samples.FirstIndex - (_nextWireIndex ?? samples.FirstIndex)) / rateHz;
        _nextWireIndex = unchecked(samples.FirstIndex + samples.FrameCount);

        double jump = Jump;
        bool suspect = jump >= ShortestSleepSeconds, slept = suspect && lostSeconds >= jump / 2;
        if (slept)
            link.AddSleep(jump);
        if (slept || !suspect || arrived - (_noticedAt ??= link.Now) > PatienceSeconds)
            Dismiss();
        return slept ? jump : 0;
    }

    private void Dismiss() => (_dismissed, _noticedAt) = (link.CalendarLead, null);
}
