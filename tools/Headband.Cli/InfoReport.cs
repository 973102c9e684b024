using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Headband.Recordings;

namespace Headband.Cli;

/// <summary>What <c>info</c> prints, for people and for programs.</summary>
internal sealed class InfoReport(RecordingInfo info, RecordingSummary summary, IReadOnlyList<string> notes)
{
    private const int TextsShown = 8;

    private static readonly JsonSerializerOptions Indented = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private Provenance About => info.Provenance;

    private string Fraction => About.Start is null ? "" : ".fff";

    private string[] Frontal =>
        FrontalPair.ByName(info) is { } pair ? [info.Channels[pair.Left].Name, info.Channels[pair.Right].Name] : [];

    public string ToJson() => new JsonObject
    {
        ["format"] = info.Format,
        ["rate_hz"] = info.RateHz,
        ["samples"] = info.Samples,
        ["seconds"] = Math.Round(info.Seconds, 6),
        ["start"] = info.Start?.ToString($"yyyy-MM-ddTHH:mm:ss{Fraction}"),
        ["content"] = About.Content,
        ["simulated"] = About.SerialNumber is null ? null : About.IsSimulated,
        ["serial_number"] = About.SerialNumber,
        ["firmware"] = About.Firmware,
        ["settings"] = new JsonObject(About.Settings.Select(pair => KeyValuePair.Create(pair.Name, (JsonNode?)pair.Value))),
        ["measured_rate_hz"] = About.MeasuredRate(info.RateHz),
        ["channels"] = List(Names(health => health.Channel.Kind == ChannelKind.Eeg)),
        ["other_channels"] = List(Names(health => health.Channel.Kind != ChannelKind.Eeg)),
        ["frontal"] = List(Frontal),
        ["railed"] = List(Names(health => health.IsRailed)),
        ["flat"] = List(Names(health => health.IsFlat)),
        ["annotations"] = summary.Annotations,
        ["annotation_counts"] = new JsonObject(
            summary.Texts.Select(text => KeyValuePair.Create(text.Key, (JsonNode?)text.Value))),
        ["signals"] = new JsonArray([.. summary.Channels.Select(health => new JsonObject
        {
            ["name"] = health.Channel.Name,
            ["kind"] = health.Channel.Kind.ToString().ToLowerInvariant(),
            ["rate_hz"] = health.Channel.RateHz,
            ["unit"] = health.Channel.Unit,
            ["min"] = Math.Round(health.Range.Low, 6),
            ["max"] = Math.Round(health.Range.High, 6),
        })]),
        ["notes"] = List(notes),
    }.ToJsonString(Indented);

    public string ToText()
    {
        string counts = PlainText.List(
            summary.Texts.Select(text => $"{PlainText.Quote(text.Key)} ({text.Value:N0})"), TextsShown);
        string[][] facts =
        [
            ["Format", info.Format],
            .. Origin(),
            ["Start", info.Start?.ToString($"yyyy-MM-dd HH:mm:ss{Fraction}") ?? "not given"],
            ["Rate", $"{info.RateHz:G7} Hz{(About.MeasuredRate(info.RateHz) is double rate ? $", measured as {rate:F3}" : "")}"],
            ["Length", $"{Wording.Length(info.Seconds)}, {info.Samples} samples"],
            ["Channels", $"{info.EegChannels.Count} EEG, {info.Channels.Count - info.EegChannels.Count} other"],
            ["Frontal pair", Frontal is [string left, string right] ? $"{left}, {right}" : "none by name; clean needs --frontal"],
            ["Annotations", summary.Annotations == 0 ? "none" : $"{summary.Annotations:N0}: {counts}"],
        ];
        string[][] channels =
        [
            ["#", "Channel", "Kind", "Rate", "Range", ""],
            .. summary.Channels.Select((health, c) => new[]
            {
                $"{c + 1}",
                health.Channel.Name,
                health.Channel.Kind == ChannelKind.Eeg ? "EEG" : health.Channel.Kind.ToString().ToLowerInvariant(),
                $"{health.Channel.RateHz:G7} Hz",
                $"{health.Range.Low:0.#} to {health.Range.High:0.#} {PlainText.OneLine(health.Channel.Unit)}", Faults(health),
            }),
        ];
        return string.Join(Environment.NewLine, [.. Aligned(facts), "", .. Aligned(channels), .. notes.Take(1).Select(_ => ""),
            .. notes.Select(note => $"note: {note}")]);
    }

    private static JsonArray List(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private static string Faults(ChannelHealth health)
    {
        (bool Applies, string Name, double Share)[] faults =
        [
            (health.IsRailed, "railed", health.Railed),
            (health.IsFlat, "flat", health.Flat),
            (health.Missing > 0, "missing", health.Missing),
        ];
        return string.Join(", ", faults.Where(fault => fault.Applies).Select(fault => $"{fault.Name} {100 * fault.Share:G3} %"));
    }

    private static IEnumerable<string> Aligned(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, i) => rows.Max(row => row[i].Length))];
        return rows.Select(row => string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd());
    }

    private IEnumerable<string[]> Origin()
    {
        if (About.Content is not null)
            yield return ["Content", About.Content];
        if (About.SerialNumber is null)
            yield break;
        string kind = About.IsSimulated ? "simulated, " : "";
        yield return ["Headband", $"{kind}serial {About.SerialNumber}, firmware {About.Firmware}"];
        yield return ["Settings", string.Join(' ', About.Settings.Select(pair => $"{pair.Name}={pair.Value}"))];
    }

    private IEnumerable<string> Names(Func<ChannelHealth, bool> test) =>
        summary.Channels.Where(test).Select(health => health.Channel.Name);
}
