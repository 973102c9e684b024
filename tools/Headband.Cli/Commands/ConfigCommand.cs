using System.CommandLine;
using Headband.Client;
using Headband.Protocol;
using Headband.Streaming;

namespace Headband.Cli.Commands;

internal sealed class ConfigCommand : Command
{
    private const string PasskeyName = "passkey";

    private readonly SourceOptions _source;
    private readonly Option<bool> _passkey = new("--passkey") { Description = "Show the Bluetooth passkey. Serial only." };
    private readonly Option<bool> _reset = new("--reset")
    {
        Description = "Restore the default settings first. The passkey stays.",
    };

    private readonly Option<bool> _clearBonds = new("--clear-bonds")
    {
        Description = "Make every phone and computer pair again.",
    };

    private readonly Option<bool> _stop = new("--stop") { Description = "End a stream that another program left running." };
    private readonly Option<bool> _noImpedances = new("--no-impedances") { Description = "Do not measure the electrodes." };
    private readonly Argument<string[]> _changes = new("NAME=VALUE")
    {
        Description = string.Join('\n', SettingText.All.Select(setting => $"{setting.Name}: {setting.Allowed}"))
            + $"\n{PasskeyName}: six digits; serial only",
    };

    public ConfigCommand()
        : base("config", "Shows and changes a headband's settings, and shows its electrodes' impedances.")
    {
        Add(_changes);
        foreach (Option option in new Option[] { _passkey, _reset, _clearBonds, _stop, _noImpedances })
            Add(option);
        _source = new SourceOptions(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult call, CancellationToken cancellation)
    {
        Source source = _source.From(call);
        Dictionary<string, string> changes = ParseChanges(call.GetValue(_changes) ?? []);
        int? newPasskey = changes.Remove(PasskeyName, out string? digits) ? Passkey.Parse(digits) : null;
        bool showPasskey = call.GetValue(_passkey) || newPasskey is not null;
        if (showPasskey && source.IsBluetooth)
        {
            throw new UsageException(
                "The passkey never travels over Bluetooth. Use --from serial:PORT, or read it on the USB port at 921600 baud.");
        }

        await using HeadbandClient headband = await (source.IsSimulated
            ? HeadbandClient.ConnectAsync(source.Simulate(Simulator.LinkKind.Serial), cancellation)
            : source.ConnectAsync(realTime: false, cancellation));
        if (call.GetValue(_stop))
            await StopStreamAsync(headband, cancellation);

        StatusPacket status = await headband.GetStatusAsync(cancellation);
        bool busy = IsBusy(status);
        bool changing = changes.Count > 0 || newPasskey is not null || call.GetValue(_reset) || call.GetValue(_clearBonds);
        if (busy && changing)
            throw new IOException("The headband is streaming, so nothing was changed. End that stream, or add --stop.");
        if (changing)
            await ChangeAsync(headband, call, changes, newPasskey, cancellation);

        DeviceReport.ShowDevice(headband.Info, status, headband.IsSimulated);
        DeviceReport.ShowSettings(await headband.GetSettingsAsync(cancellation));
        if (showPasskey)
            Console.WriteLine($"{PasskeyName}={await headband.GetPasskeyAsync(cancellation):D6}");
        if (changing && source.IsSimulated)
            Console.Error.WriteLine("A simulated headband is new on every run, so the change is not kept.");

        if (call.GetValue(_noImpedances) || source.Kind == SourceKind.Replay)
            return;
        if (busy)
            Console.Error.WriteLine("Impedances are not measured while the headband streams. End that stream, or add --stop.");
        else
            await DeviceReport.ShowImpedancesAsync(headband, cancellation);
    }

    private async Task ChangeAsync(
        HeadbandClient headband, ParseResult call, Dictionary<string, string> changes, int? passkey,
        CancellationToken cancellation)
    {
        // Checked against what a reset leaves before anything is sent, so that a bad value changes nothing.
        bool reset = call.GetValue(_reset);
        if (reset)
        {
            SettingText.Apply(new DeviceSettings(), changes, headband.Info.ChipChannels);
            await headband.ResetSettingsAsync(cancellation);
        }

        if (changes.Count > 0)
        {
            DeviceSettings current = await headband.GetSettingsAsync(cancellation);
            await headband.SetSettingsAsync(SettingText.Apply(current, changes, headband.Info.ChipChannels), cancellation);
        }

        if (passkey is int number)
            await headband.SetPasskeyAsync(number, cancellation);
        if (call.GetValue(_clearBonds))
            await headband.ClearBondsAsync(cancellation);
    }

    private static bool IsBusy(StatusPacket status) =>
        status.State is DeviceState.Streaming or DeviceState.Recovering or DeviceState.Stopping;

    private static async Task StopStreamAsync(HeadbandClient headband, CancellationToken cancellation)
    {
        await headband.StopAsync(cancellation);
        DateTimeOffset deadline = headband.Now.AddSeconds(5);
        while (IsBusy(await headband.GetStatusAsync(cancellation)))
        {
            if (headband.Now > deadline)
                throw new TimeoutException("The headband's stream does not end. Restart the headband.");
        }
    }

    private static Dictionary<string, string> ParseChanges(string[] pairs)
    {
        string[] names = [.. SettingText.All.Select(setting => setting.Name), PasskeyName];
        Dictionary<string, string> changes = new(StringComparer.OrdinalIgnoreCase);
        foreach (string pair in pairs)
        {
            if (pair.Split('=', 2) is not [string name, string value] || !names.Contains(name, changes.Comparer))
                throw new UsageException($"'{pair}' sets no setting. Write NAME=VALUE, with one of {string.Join(", ", names)}.");
            if (!changes.TryAdd(name, value))
                throw new UsageException($"{name} is given twice. Give it once.");
        }

        return changes;
    }
}
