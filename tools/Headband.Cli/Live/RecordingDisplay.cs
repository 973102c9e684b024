using Headband.Client;
using Headband.Streaming;

namespace Headband.Cli;

/// <summary>A recording's progress on standard error, interrupted by news of the link.</summary>
internal sealed class RecordingDisplay : IDisposable
{
    private const string Label = "Recording";

    private readonly StreamTally _tally;
    private readonly double? _expectedSeconds;
    private ProgressDisplay _progress = ProgressDisplay.Start(Label);
    private bool _toldOfEarlyMarkers;

    public RecordingDisplay(StreamTally tally, double? expectedSeconds)
    {
        (_tally, _expectedSeconds) = (tally, expectedSeconds);
        News = new LinkNews(Say);
    }

    public LinkNews News { get; }

    public void Add(StreamEvent next)
    {
        News.Add(next);
        if (_tally.EarlyMarkers > 0 && !_toldOfEarlyMarkers)
        {
            _toldOfEarlyMarkers = true;
            Say($"Markers came before the first sample, and go to 0 s. {TallyText.EarlyCure}");
        }

        if (_expectedSeconds is double total)
            _progress.Report(_tally.Seconds / total);
        if (next is StatusReported)
            _progress.Status = _tally.Progress();
    }

    public void Dispose() => _progress.Dispose();

    private void Say(string line)
    {
        _progress.Dispose();
        Console.Error.WriteLine($"At {_tally.Seconds:F1} s: {line}");
        _progress = ProgressDisplay.Start(Label);
    }
}
