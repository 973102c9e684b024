using Headband.Client;

namespace Headband.Rig;

/// <summary>
/// The checks that a board must pass. They use the protocol alone, so any link will do, and they change no setting.
/// </summary>
public static class AcceptanceSuite
{
    private static readonly (string Name, Func<Station, Task<CheckResult>> Run)[] Checks =
    [
        ("identity", HealthChecks.IdentityAsync),
        ("noise", ConverterChecks.NoiseAsync),
        ("amplitude", ConverterChecks.AmplitudeAsync),
        ("rate", ConverterChecks.RateAsync),
        ("contact", ContactCheck.RunAsync),
        ("injection", InjectionCheck.RunAsync),
        ("loss", SoakChecks.LossAsync),
        ("latency", SoakChecks.LatencyAsync),
        ("cpu", SoakChecks.LoadAsync),
        ("reconnection", ReconnectionCheck.RunAsync),
        ("battery", HealthChecks.BatteryAsync),
    ];

    public static IReadOnlyList<string> CheckNames { get; } = [.. Checks.Select(check => check.Name)];

    /// <summary>
    /// Runs every check, whatever the earlier ones found. A board that cannot be reached fails; nothing is thrown.
    /// </summary>
    /// <param name="transport">The link to test, not yet connected. It stays the caller's.</param>
    /// <param name="options">The limits.</param>
    /// <param name="cable">The same board's serial link, for injection while <paramref name="transport"/> is BLE.</param>
    /// <param name="onCheck">Told each check's name as it begins.</param>
    /// <param name="cancellation">Ends the run.</param>
    public static async Task<RigReport> RunAsync(
        IHeadbandTransport transport,
        RigOptions options,
        IHeadbandTransport? cable = null,
        Action<string>? onCheck = null,
        CancellationToken cancellation = default)
    {
        DateTimeOffset started = transport.Clock.GetUtcNow();
        SeverableTransport link = new(transport);
        try
        {
            await using HeadbandClient client = await HeadbandClient.ConnectAsync(link, cancellation);
            Station station = new(client, link, cable, options, cancellation);
            client.StatusHeard += status => station.Statuses.Add(status, client.Now);
            await client.RequireUnusedAsync(hasLinkAlone: true, cancellation);
            return new RigReport(client.Info.SerialNumber, client.Info.FirmwareVersion, started, await RunAsync(station, onCheck))
            {
                IsSimulated = client.IsSimulated,
            };
        }
        catch (Exception failure) when (IsTheBoards(failure))
        {
            CheckResult failed = CheckResult.Failed(failure.Message) with { Name = CheckNames[0] };
            CheckResult skipped = CheckResult.Skipped("There is no connection.");
            IEnumerable<CheckResult> rest = CheckNames.Skip(1).Select(name => skipped with { Name = name });
            return new RigReport(null, null, started, [failed, .. rest]);
        }
    }

    private static async Task<CheckResult[]> RunAsync(Station station, Action<string>? onCheck)
    {
        // The first, identity, answers for the faults of the whole run, and so runs last.
        var results = new CheckResult[Checks.Length];
        foreach (int c in Enumerable.Range(1, Checks.Length - 1).Append(0))
        {
            (string name, Func<Station, Task<CheckResult>> run) = Checks[c];
            onCheck?.Invoke(name);
            DateTimeOffset began = station.Client.Now;
            CheckResult result = station.Options.Skip.Contains(name)
                ? CheckResult.Skipped("Left out as asked.")
                : await TryAsync(station, run);
            results[c] = result with { Name = name, Duration = station.Client.Now - began };
        }

        return results;
    }

    private static bool IsTheBoards(Exception failure) => failure is IOException or TimeoutException or InvalidDataException;

    private static async Task<CheckResult> TryAsync(Station station, Func<Station, Task<CheckResult>> run)
    {
        try
        {
            return await run(station);
        }
        catch (Exception failure) when (IsTheBoards(failure))
        {
            if (failure is not RefusedException)
                await TryReconnectAsync(station);
            return CheckResult.Failed(failure.Message);
        }
    }

    // So that one lost link fails one check and not all the rest.
    private static async Task TryReconnectAsync(Station station)
    {
        try
        {
            await station.Link.ConnectAsync(station.Cancellation);
        }
        catch (Exception failure) when (IsTheBoards(failure))
        {
            // The next check finds the link down, and says so.
        }
    }
}
