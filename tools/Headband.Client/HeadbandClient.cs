using Headband.Protocol;

namespace Headband.Client;

/// <summary>
/// One headband: its commands and its stream. Commands may be given from any thread, and from inside the loop that reads the
/// stream. Each ends in an acknowledgement, a <see cref="RefusedException"/>, a <see cref="TimeoutException"/>, or an
/// <see cref="IOException"/> if the link is down.
/// </summary>
public sealed class HeadbandClient : IAsyncDisposable
{
    private readonly IHeadbandTransport _transport;
    private readonly Link _link;
    private readonly SleepWatch _sleep;
    private volatile StreamSession? _session;
    private volatile StatusPacket? _status;
    private volatile int _streamPackets;
    private bool _disposed;

    private HeadbandClient(IHeadbandTransport transport)
    {
        _transport = transport;
        _link = new Link(transport, OnPacket);
        _sleep = new SleepWatch(_link);
    }

    /// <summary>Raised with every status, asked for or not.</summary>
    internal event Action<StatusPacket>? StatusHeard;

    /// <summary>What the device is and what it can do.</summary>
    public InfoReply Info { get; private set; } = null!;

    /// <summary>
    /// The time on the clock of the timestamps: UTC at connection, running on steadily from there, through a sleep too.
    /// </summary>
    public DateTimeOffset Now => _link.Epoch.AddSeconds(_link.Now);

    internal bool IsSimulated => Info.Capabilities.HasFlag(Capabilities.Simulated);

    /// <summary>Whether this client asked for the end of its last stream.</summary>
    internal bool AskedToStop => _session?.IsStopping == true;

    private StreamSession Session =>
        _session ?? throw new InvalidOperationException("There is no stream. Call StartAsync first.");

    /// <summary>Connects and asks what the device is. The client owns the transport from here on, even if this fails.</summary>
    public static async Task<HeadbandClient> ConnectAsync(IHeadbandTransport transport, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(transport);
        HeadbandClient client = new(transport);
        try
        {
            await transport.ConnectAsync(cancellation).ConfigureAwait(false);
            client.Info = await client.RequestAsync<InfoReply>(Commands.GetInfo, cancellation).ConfigureAwait(false);
            return client;
        }
        catch
        {
            await client.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Starts a stream, in place of any that is running. Its frames wait for <see cref="ReadAsync"/>.</summary>
    public async Task<StreamInfo> StartAsync(StreamOptions? options = null, CancellationToken cancellation = default)
    {
        _session?.End();
        DeviceSettings settings = await GetSettingsAsync(cancellation).ConfigureAwait(false);
        StreamSession session = _session = new(_link, _sleep, _transport, options ?? new StreamOptions(), settings);
        try
        {
            await OnceMoreIfUnansweredAsync(() => session.StartAsync(cancellation)).ConfigureAwait(false);
            return session.Decoder.Info;
        }
        catch
        {
            _session = null;
            throw;
        }
    }

    /// <summary>
    /// The stream's events, until it ends. Leaving the loop or cancelling it loses nothing and leaves the stream running:
    /// another call carries on from there.
    /// </summary>
    /// <exception cref="IOException">The link was lost for longer than <see cref="StreamOptions.ReconnectFor"/>.</exception>
    public IAsyncEnumerable<StreamEvent> ReadAsync(CancellationToken cancellation = default) => Session.ReadAsync(cancellation);

    /// <summary>Stops sampling. <see cref="ReadAsync"/> gives the frames still under way, and then ends.</summary>
    public Task StopAsync(CancellationToken cancellation = default)
    {
        _session?.ExpectEnd();
        return RequestAsync<StopReply>(Commands.Stop, cancellation);
    }

    /// <summary>The frame that was, or will be, at the electrodes at a time on the clock of <see cref="Now"/>.</summary>
    public long IndexAt(DateTimeOffset time) => Session.Decoder.IndexAt(time);

    /// <summary>Marks the frame at the electrodes at this moment, however slow the link, and gives its index.</summary>
    public Task<long> MarkAsync(ushort code, CancellationToken cancellation = default) =>
        MarkAsync(code, IndexAt(Now), cancellation);

    /// <summary>Marks a given frame, and gives its index.</summary>
    public async Task<long> MarkAsync(ushort code, long index, CancellationToken cancellation = default)
    {
        int wireIndex = Session.Decoder.ToWire(index);
        await _link.RequestAsync<MarkerReply>(token => Commands.Marker(token, code, wireIndex), null, cancellation)
            .ConfigureAwait(false);
        return index;
    }

    /// <summary>Turns the subtraction of blinks on or off in mid-stream.</summary>
    public async Task SetCleaningAsync(bool cleaning, CancellationToken cancellation = default)
    {
        await RequestAsync<ReplyPacket>(token => Commands.SetCleaning(token, cleaning), cancellation).ConfigureAwait(false);
        _session?.Cleaning = cleaning;
    }

    /// <summary>
    /// Feeds a stream in <see cref="StreamMode.Injected"/> mode: first a gap, then whole frames of 24-bit codes.
    /// </summary>
    public async Task InjectAsync(ReadOnlyMemory<int> codes, int skipFrames = 0, CancellationToken cancellation = default)
    {
        int channels = Session.Decoder.Info.ChannelNames.Count;
        ArgumentOutOfRangeException.ThrowIfNegative(skipFrames);
        if (codes.Length % channels != 0)
            throw new ArgumentException($"A frame is {channels} codes.", nameof(codes));

        while (skipFrames > 0 || !codes.IsEmpty)
        {
            int skip = Math.Min(skipFrames, ushort.MaxValue);
            skipFrames -= skip;
            int[] some = skipFrames > 0 ? [] : codes[..Math.Min(codes.Length, Commands.MaxInjectedFrames * channels)].ToArray();
            codes = codes[some.Length..];
            await _link.RequestAsync<ReplyPacket>(token => Commands.Inject(token, some, skip), null, cancellation)
                .ConfigureAwait(false);
        }
    }

    public async Task<StatusPacket> GetStatusAsync(CancellationToken cancellation = default)
    {
        await OnceMoreIfUnansweredAsync(async () =>
        {
            await _link.RequestAsync<ReplyPacket>(Commands.GetStatus, (_, _) => _status = null, cancellation)
                .ConfigureAwait(false);
            if (!await _link.WaitAsync(() => _status is not null, Link.ReplySeconds, cancellation).ConfigureAwait(false))
                throw new TimeoutException("The headband sent no status. Check that it is awake and connected.");
        }).ConfigureAwait(false);
        return _status!;
    }

    public async Task<DeviceSettings> GetSettingsAsync(CancellationToken cancellation = default) =>
        (await RequestAsync<SettingsReply>(Commands.GetSettings, cancellation).ConfigureAwait(false)).ReadSettings();

    /// <summary>Stores the settings that differ from the device's, all or none. Refused while streaming.</summary>
    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public async Task SetSettingsAsync(DeviceSettings settings, CancellationToken cancellation = default)
    {
        DeviceSettings current = await GetSettingsAsync(cancellation).ConfigureAwait(false);
        await RequestAsync<ReplyPacket>(token => Commands.SetSettings(token, settings, current), cancellation)
            .ConfigureAwait(false);
    }

    /// <summary>Restores the default settings. The passkey stays.</summary>
    public Task ResetSettingsAsync(CancellationToken cancellation = default) =>
        RequestAsync<ReplyPacket>(Commands.ResetSettings, cancellation);

    /// <summary>The six-digit number to pair with. Over the serial link only.</summary>
    public async Task<int> GetPasskeyAsync(CancellationToken cancellation = default) =>
        (await RequestAsync<PasskeyReply>(Commands.GetPasskey, cancellation).ConfigureAwait(false)).Passkey;

    /// <summary>Changes the passkey and clears the bonds. Over the serial link only.</summary>
    public Task SetPasskeyAsync(int passkey, CancellationToken cancellation = default) =>
        RequestAsync<ReplyPacket>(token => Commands.SetPasskey(token, passkey), cancellation);

    /// <summary>Makes every phone and computer pair again.</summary>
    public Task ClearBondsAsync(CancellationToken cancellation = default) =>
        RequestAsync<ReplyPacket>(Commands.ClearBonds, cancellation);

    /// <summary>Stops a running stream and closes the transport.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_disposed)
            return;
        _disposed = true;

        // A serial link gives the headband no sign that we have gone.
        if (_session is { Ended: false } session)
        {
            session.End();
            await _link.PostAsync<StopReply>(Commands.Stop, null).ConfigureAwait(false);
        }

        await _transport.DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>Refuses a headband that is streaming to another program, since a start would end that.</summary>
    /// <param name="hasLinkAlone">A stream whose packets come by this link was then left by a program that has gone.</param>
    /// <param name="cancellation">Ends the wait.</param>
    internal async Task RequireUnusedAsync(bool hasLinkAlone, CancellationToken cancellation)
    {
        StatusPacket status = await GetStatusAsync(cancellation).ConfigureAwait(false);
        if (status.State is not (DeviceState.Streaming or DeviceState.Recovering))
            return;
        int seen = _streamPackets;
        bool HasHeard() => _streamPackets != seen;
        if (hasLinkAlone && await _link.WaitAsync(HasHeard, Link.ReplySeconds, cancellation).ConfigureAwait(false))
            return;
        throw new IOException(
            "The headband is streaming to another program, which was left alone. End that one, or run 'headband config --stop'.");
    }

    private void OnPacket(Packet packet, double arrived)
    {
        _streamPackets++;
        if (packet is StatusPacket status)
        {
            _status = status;
            StatusHeard?.Invoke(status);
        }

        _session?.OnPacket(packet, arrived);
    }

    /// <summary>For a command that does no harm if the device gets it twice.</summary>
    private async Task<TReply> RequestAsync<TReply>(Func<int, byte[]> build, CancellationToken cancellation)
        where TReply : ReplyPacket
    {
        TReply? reply = null;
        await OnceMoreIfUnansweredAsync(
            async () => reply = await _link.RequestAsync<TReply>(build, null, cancellation).ConfigureAwait(false))
            .ConfigureAwait(false);
        return reply!;
    }

    // Noise on a serial line takes a command or its reply without a trace.
    private static async Task OnceMoreIfUnansweredAsync(Func<Task> exchange)
    {
        try
        {
            await exchange().ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            await exchange().ConfigureAwait(false);
        }
    }
}
