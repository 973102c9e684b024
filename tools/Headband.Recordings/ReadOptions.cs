using Headband.Recordings.Text;

namespace Headband.Recordings;

/// <summary>Settles what a file leaves open. Each matches an option of the command line, which error messages name.</summary>
public sealed record ReadOptions
{
    /// <summary><c>--rate</c>: a text file's sample rate.</summary>
    public double? RateHz { get; init; }

    /// <summary>
    /// <c>--unit</c>: V, mV, uV or nV, or one count's size such as 0.5uV, for EEG whose file gives no unit or an impossible one.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary><c>--encoding</c>: the code page of a text file, or of an EDF's labels and annotations.</summary>
    public string? Encoding { get; init; }

    /// <summary><c>--decimal</c>: a text file's decimal mark, point or comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary><c>--eeg</c>: exactly which channels are EEG, by name or by number from 1.</summary>
    public IReadOnlyList<string>? Eeg { get; init; }

    /// <summary>Opens files without EEG too, such as an ECG or EOG recording, and takes values as they stand.</summary>
    public bool AnySignal { get; init; }

    internal double? MicrovoltsPerUnit
    {
        get
        {
            if (Unit is null)
                return null;
            int name = Unit.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
            double size = (name == 0 ? 1 : NumberStyle.Decimal(Unit.AsSpan(0, name)))
                * (Units.MicrovoltsIn(Unit[name..]) ?? double.NaN);
            return size is >= 1e-9 and <= 1e9 ? size : throw new OptionException(
                $"{PlainText.Quote(Unit)} is no voltage. Give --unit V, mV, uV or nV, or the size of one count, as in 0.5uV.");
        }
    }
}
