using System.Globalization;
using System.Text.RegularExpressions;
using Headband.Cleaning;
using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Lab.Mixing;

/// <summary>
/// A recording of an artifact: any file that the tools read, or BioSPPy's one-column text. Its unit does not matter.
/// </summary>
internal sealed partial class ContaminantFile(string name, Recording recording)
{
    private const double ShortestSeconds = 2;
    private const double LowestRate = 20;

    public string Name => name;

    public static ContaminantFile Load(string path, CancellationToken cancellation = default)
    {
        try
        {
            Recording recording =
                ReadSimpleText(path) ?? Recording.Load(path, new ReadOptions { AnySignal = true }, cancellation);
            return new ContaminantFile(Path.GetFileName(path), recording.WithGapsFilled());
        }
        catch (OptionException open)
        {
            // On the command line of mix, the reading options belong to the clean EEG.
            throw new OptionException(
                $"{open.Message} For a contaminant, do that in 'headband convert' and mix from its output.");
        }
    }

    /// <summary>The channel whose name has the word in it, or else the first one.</summary>
    public double[] Channel(string word, double rate) => Find(word, rate) ?? At(0, rate);

    /// <summary>Both outer canthi see the eyes rise together, so their sum is vertical.</summary>
    public double[] Vertical(double rate) =>
        Find("VEOG", rate) ?? Find("Fp1", rate) ?? Combine("LOC", 1, "ROC", rate) ?? At(0, rate);

    public double[] Horizontal(double rate) =>
        Find("HEOG", rate) ?? Combine("LOC", -1, "ROC", rate) ?? Combine("F7", -1, "F8", rate) ?? At(0, rate);

    /// <summary>Null unless the file opens with comments that give the rate.</summary>
    private static Recording? ReadSimpleText(string path)
    {
        if (!File.Exists(path) || Path.GetExtension(path).ToUpperInvariant() is ".BDF" or ".EDF")
            return null;
        IEnumerable<string> lines = File.ReadLines(path).Select(line => line.Trim()).Where(line => line.Length > 0);
        if (lines.TakeWhile(line => line[0] == '#').Select(line => RateLine().Match(line))
            .FirstOrDefault(match => match.Success) is not { } header)
        {
            return null;
        }

        double Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : throw new InvalidDataException(
                    $"{Path.GetFileName(path)} has a line that is not one number. Keep one column, with a point for decimals.");
        double[] samples = [.. lines.Where(line => line[0] != '#').Select(Number)];
        return new Recording(new RecordingInfo([new Channel("1", Number(header.Groups[1].Value))]), [samples], []);
    }

    [GeneratedRegex(@"^#\s*Sampling Rate \(Hz\):=\s*(.*)$")]
    private static partial Regex RateLine();

    private double[]? Combine(string first, double sign, string second, double rate) =>
        Find(first, rate) is { } a && Find(second, rate) is { } b ? [.. a.Zip(b, (x, y) => x + (sign * y))] : null;

    private double[]? Find(string word, double rate) =>
        recording.Info.Channels.ToList()
            .FindIndex(channel => channel.Name.Contains(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
            ? At(index, rate)
            : null;

    private double[] At(int channel, double rate)
    {
        (double[] samples, double ownRate) = (recording.Samples[channel], recording.Info.Channels[channel].RateHz);
        if (ownRate < LowestRate || samples.Length < ShortestSeconds * ownRate)
        {
            throw new InvalidDataException(
                $"{name} is too short or too slow to mix from. Give {ShortestSeconds} s or more, at {LowestRate} Hz or more.");
        }

        if (samples.Min() == samples.Max())
            throw new InvalidDataException($"The signal in {name} is flat. Give a recording of the artifact.");
        return Resampler.Convert(Series.Centred(Series.Scaled(samples, 1 / Series.Peak(samples))), ownRate, rate);
    }
}
