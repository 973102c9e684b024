using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Numerics;
using Headband.Recordings;

namespace Headband.Lab.Evaluating;

/// <summary>
/// Runs one method on part after part of the data. A part that it refuses goes on as it was, so that every method is judged
/// on the same epochs, and one flat stretch does not cost a method its result.
/// </summary>
internal sealed class Cleaner(Contender contender)
{
    private int _parts, _refused;
    private string _reason = "";

    /// <summary>The cleaned EEG, with NaN where the method rejects it. The input may be used up.</summary>
    public double[][] Clean(OfflineInput input, CancellationToken cancellation)
    {
        _parts++;
        try
        {
            OfflineResult result = contender.Clean(input, cancellation);
            if (!result.Eeg.All(channel => Array.TrueForAll(channel, double.IsFinite)))
                throw new InvalidDataException("The method gave no finite result. Try another.");
            foreach ((double[] channel, string name) in result.Eeg.Zip(input.Names))
            {
                foreach (Interval rejected in Rejections.Of(result, name, input.RateHz))
                    rejected.Within(channel.Length).Of(channel).Fill(double.NaN);
            }

            return result.Eeg;
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            (_refused, _reason) = (_refused + 1, PlainText.OneLine(failure.Message));
            return input.Eeg;
        }
    }

    /// <summary>A note on what was refused, if anything was.</summary>
    /// <param name="parts">What they are, in the plural.</param>
    /// <exception cref="InvalidDataException">Every part was refused.</exception>
    public IEnumerable<(string Subject, string Text)> Conclude(string parts) =>
        _refused == 0 ? []
        : _refused < _parts ? [(contender.Name, $"It left {_refused} of {_parts} {parts} uncleaned. {_reason}")]
        : throw new InvalidDataException(_reason);
}
