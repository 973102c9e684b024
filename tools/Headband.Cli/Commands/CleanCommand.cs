using System.CommandLine;
using Headband.Cleaning;
using Headband.Lab;
using Headband.Recordings;

namespace Headband.Cli.Commands;

internal sealed class CleanCommand : Command
{
    private readonly Argument<string> _input = new("IN")
    {
        Description = "The recording: EDF, BDF, or text such as OpenBCI's or CSV.",
    };
    private readonly Option<string> _output = new("--output")
    {
        Required = true,
        HelpName = "OUT",
        Description = "The cleaned recording: .bdf, .edf, .csv or .tsv.",
    };
    private readonly Option<string> _events = new("--events")
    {
        HelpName = "CSV",
        Description = "Also write a row for each blink.",
    };
    private readonly Option<string> _plot = new("--plot")
    {
        HelpName = "PNG",
        Description = "Also draw ten seconds before and after.",
    };
    private readonly Option<string> _method = new("--method")
    {
        HelpName = "NAME",
        DefaultValueFactory = _ => DeviceMethod.MethodName,
    };
    private readonly Option<string[]> _options = new("--option")
    {
        HelpName = "KEY=VALUE",
        Description = "A setting of an offline method. Repeat it for more.",
    };
    private readonly Option<string> _polarity = new("--polarity")
    {
        HelpName = "auto|positive|negative",
        Description = "The sign of a blink, for the device method. [default: auto]",
    };
    private readonly Option<int?> _delay = new("--delay")
    {
        HelpName = "MS",
        Description = "How far the device method sees ahead: "
            + $"{CleaningSettings.MinDelayMilliseconds} to {CleaningSettings.MaxDelayMilliseconds}. "
            + $"[default: {new CleaningSettings().DelayMilliseconds}]",
    };

    private readonly InputOptions _reading;

    public CleanCommand()
        : base("clean", "Removes blinks from a recording, and leaves the rest as it was.")
    {
        _method.Description = string.Join(
            '\n', OfflineMethods.Prepend(new DeviceMethod()).Select(method => $"{method.Name}: {method.Summary}"));
        Add(_input);
        foreach (Option option in new Option[] { _output, _events, _plot, _delay, _polarity, _method, _options })
            Add(option);
        _reading = new InputOptions(this, withFrontal: true);
        SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), CancellationToken.None));
    }

    private static IEnumerable<IOfflineMethod> OfflineMethods => LabMethods.All;

    private void Run(ParseResult call, CancellationToken cancellation)
    {
        IOfflineMethod? method = OfflineMethod(call);
        CleaningSettings settings = Settings(call);
        Dictionary<string, string> options = MethodOptions(call);
        CleanJob job = new(
            call.GetRequiredValue(_input), call.GetRequiredValue(_output), call.GetValue(_events), call.GetValue(_plot));
        using RecordingReader source = _reading.Open(job.Input, call, cancellation);
        if (source.Info.Provenance.Content == Provenance.Cleaned)
        {
            string cure = File.Exists(RawCopy.PathFor(job.Input)) ? RawCopy.PathFor(job.Input) : "the raw recording";
            Console.Error.WriteLine(
                $"warning: {job.Input} is already cleaned, and a second pass can take EEG. Clean {cure} instead.");
        }

        string? frontal = _reading.Frontal(call);
        if (method is null)
        {
            job.RunDevice(source, FrontalPair.Find(source.Info, frontal), settings, cancellation);
        }
        else
        {
            job.RunOffline(source, frontal is null ? FrontalPair.ByName(source.Info) : FrontalPair.Find(source.Info, frontal),
                method, options, cancellation);
        }
    }

    /// <summary>The chosen offline method, or null for the device's.</summary>
    private IOfflineMethod? OfflineMethod(ParseResult call)
    {
        string name = call.GetRequiredValue(_method).ToLowerInvariant();
        if (name == DeviceMethod.MethodName)
        {
            return call.GetValue(_options) is [_, ..]
                ? throw new UsageException("--option is for the offline methods. The device method takes --delay and --polarity.")
                : null;
        }

        IOfflineMethod method = OfflineMethods.FirstOrDefault(method => method.Name == name) ?? throw new UsageException(
            $"There is no method '{name}'. "
            + $"Choose from {string.Join(", ", OfflineMethods.Select(method => method.Name).Prepend(DeviceMethod.MethodName))}.");
        return call.GetValue(_delay) is null && call.GetValue(_polarity) is null
            ? method
            : throw new UsageException($"--delay and --polarity are for the device method. Set {name} with --option KEY=VALUE.");
    }

    private CleaningSettings Settings(ParseResult call) => new()
    {
        DelayMilliseconds = call.GetValue(_delay) ?? new CleaningSettings().DelayMilliseconds,
        Polarity = call.GetValue(_polarity)?.ToLowerInvariant() switch
        {
            null or "auto" or "0" => 0,
            "positive" or "1" or "+1" => 1,
            "negative" or "-1" => -1,
            _ => throw new UsageException("--polarity takes auto, positive or negative."),
        },
    };

    private Dictionary<string, string> MethodOptions(ParseResult call)
    {
        Dictionary<string, string> options = [];
        foreach (string option in call.GetValue(_options) ?? [])
        {
            if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, string value]
                || !options.TryAdd(key, value))
            {
                throw new UsageException($"--option takes KEY=VALUE, each key once, not '{option}'.");
            }
        }

        return options;
    }
}
