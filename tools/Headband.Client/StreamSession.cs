using System.Runtime.CompilerServices;
using Headband.Protocol;

namespace Headband.Client;

/// <summary>Keeps one stream going: starts it, keeps the clocks in step, notices silence, and gets a lost link back.</summary>
internal sealed class StreamSession(
    Link link, SleepWatch sleep, IHeadbandTransport transport, StreamOptions options, DeviceSettings settings)
{
    private const double StallSeconds = 1;
    private const double DeadLinkSeconds = 10;
    private const double RetrySeconds = 0.25;

    // Before a start, the time is asked for at moments scattered over a typical connection interval.
    private const int OpeningExchanges = 5;
    private const double OpeningScatterSeconds = 0.03;

    private StreamDecoder? _decoder;
    private DeviceClock _clock = new();
    private SyncSchedule _sync = new(0);
    private volatile bool _running;
    private volatile bool _ended;
    private volatile bool _stopping;
    private IOException? _lost;
    private bool _stalled;
    private bool _deviceIdle;
    private double _lastSamples;

    public StreamDecoder Decoder => _decoder ?? throw new InvalidOperationException("The stream has not started.");

    public bool Cleaning { get; set; } = options.Cleaning;

    public bool Ended => _ended;

    public bool IsStopping => _stopping;

    private bool Live => options.Mode != StreamMode.Injected;

    public async Task StartAsync(CancellationToken cancellation)
    {
        // An earlier client may have left a stream running on the serial link.
        await link.RequestAsync<StopReply>(Commands.Stop, null, cancellation).ConfigureAwait(false);

        sleep.NoteBreak();
        _clock = new DeviceClock();
        for (int turn = 0; turn < OpeningExchanges && Live; turn++)
        {
            await link.WaitAsync(() => false, OpeningScatterSeconds * SyncSchedule.Scatter(turn), cancellation)
                .ConfigureAwait(false);
            await link.RequestAsync(Commands.GetTime, NoteExchange(), cancellation).ConfigureAwait(false);
        }

        await link.RequestAsync<StartReply>(token => Commands.Start(token, options.Mode, Cleaning), Begin, cancellation)
            .ConfigureAwait(false);
    }

    /// <summary>The stream has been asked to stop, so silence or a lost link now ends it.</summary>
    public void ExpectEnd() => (_stopping, _lastSamples) = (true, Math.Max(_lastSamples, link.Now));

    public void End()
    {
        Pause();
        _ended = true;
    }

    public void OnPacket(Packet packet, double arrived)
    {
        if (!_running)
            return;
        if (packet is SamplesPacket samples && Live)
            arrived += sleep.Note(samples, Decoder.Info.RateHz, arrived);
        Decoder.Add(packet, arrived);
        if (packet is SamplesPacket)
            (_lastSamples, _stalled) = (arrived, false);
        else if (packet is StatusPacket status)
            _deviceIdle = status.State is DeviceState.Idle or DeviceState.Faulted;
        else if (packet is StoppedPacket)
            End();
    }

    public async IAsyncEnumerable<StreamEvent> ReadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            bool ended = _ended;
            if (Decoder.Events.TryDequeue(out StreamEvent? next))
            {
                yield return next;
            }
            else if (ended)
            {
                yield break;
            }
            else if (_lost is null)
            {
                _lost = await ListenAsync(cancellation).ConfigureAwait(false);
            }
            else
            {
                await ReconnectAsync(_lost, cancellation).ConfigureAwait(false);
                _lost = null;
            }
        }
    }

    private void Begin(StartReply start, double arrived)
    {
        if (start.Gain == 0 || start.RateHz == 0)
            throw new InvalidDataException("The headband describes a stream without a gain or a rate. Update its firmware.");
        if (_decoder is null)
            _decoder = new StreamDecoder(new StreamInfo(start, settings), start, arrived, _clock, link.Epoch);
        else if (start.Gain == _decoder.Info.Gain && start.ChannelCount == _decoder.Info.ChannelNames.Count)
            _decoder.Resume(start, arrived, _clock);
        else
            throw new InvalidDataException("The headband's gain or channels changed while the link was down. Start again.");
        (_sync, _lastSamples, _deviceIdle, _running) = (new SyncSchedule(arrived), arrived, false, true);
    }

    /// <summary>
    /// Takes one turn at the link. Gives the failure if the link is lost, after queueing the events that say so.
    /// </summary>
    private async ValueTask<IOException?> ListenAsync(CancellationToken cancellation)
    {
        try
        {
            bool syncing = Live && !_stopping;
            if (syncing && link.Now >= _sync.Due)
                AskForTime();
            await link.TakeTurnAsync(() => _ended || !Decoder.Events.IsEmpty, syncing ? _sync.Due : double.MaxValue, cancellation)
                .ConfigureAwait(false);
            CheckSilence();
            return null;
        }
        catch (IOException failure) when (failure is EndOfStreamException || _stopping)
        {
            End();
            return null;
        }
        catch (IOException failure)
        {
            Pause();
            ReportStall();
            if (options.ReconnectFor > TimeSpan.Zero)
                Decoder.Events.Enqueue(new LinkLost(failure.Message));
            return failure;
        }
    }

    // The write is not awaited: on BLE it takes two connection intervals, and samples would wait behind it.
    private void AskForTime()
    {
        bool status = _sync.NextIsStatus(link.Now) || _stalled;
        if (!link.IsSending && (status || _sync.AsksForTime))
            _ = status ? link.PostAsync<ReplyPacket>(Commands.GetStatus, null) : link.PostAsync(Commands.GetTime, NoteExchange());
    }

    private void CheckSilence()
    {
        double silence = link.ReadUpTo - _lastSamples;
        if (_stopping && silence > DeadLinkSeconds)
            End();
        if (_ended || !Live || silence <= StallSeconds)
            return;

        ReportStall();

        // A serial line stays up through a reboot; only the status shows it.
        if (_deviceIdle)
            throw new IOException("The headband is no longer streaming; it may have restarted.");
        if (link.ReadUpTo - link.LastHeard > DeadLinkSeconds)
            throw new IOException($"The headband has been silent for {DeadLinkSeconds} s.");
    }

    private void Pause()
    {
        _running = false;
        _decoder?.Release();
    }

    private void ReportStall()
    {
        if (!_stalled)
            Decoder.Events.Enqueue(new StreamStalled());
        _stalled = true;
    }

    private async Task ReconnectAsync(IOException lost, CancellationToken cancellation)
    {
        Exception latest = lost;
        for (double spent = 0; spent < options.ReconnectFor.TotalSeconds && !_stopping;)
        {
            sleep.NoteBreak();
            long began = transport.Clock.GetTimestamp();
            try
            {
                await transport.ConnectAsync(cancellation).ConfigureAwait(false);
                await StartAsync(cancellation).ConfigureAwait(false);
                if (!_stopping)
                    return;
                await link.RequestAsync<StopReply>(Commands.Stop, null, cancellation).ConfigureAwait(false);
            }
            catch (EndOfStreamException)
            {
                _stopping = true;
            }
            catch (Exception failure) when (failure is IOException or TimeoutException)
            {
                latest = failure;
                double took = transport.Clock.GetElapsedTime(began).TotalSeconds;
                await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, RetrySeconds - took)), cancellation).ConfigureAwait(false);
                spent += Math.Max(RetrySeconds, took);
            }
        }

        End();
        if (!_stopping)
            throw latest == lost ? lost : new IOException($"The link was lost and did not come back. {latest.Message}", latest);
    }

    private Action<TimeReply, double> NoteExchange()
    {
        (DeviceClock clock, double asked) = (_clock, link.Now);
        return (time, arrived) => clock.AddExchange(asked, time.Microseconds * DeviceClock.SecondsPerMicrosecond, arrived);
    }
}
