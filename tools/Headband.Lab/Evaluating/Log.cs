using Headband.Recordings;

namespace Headband.Lab.Evaluating;

/// <summary>The files and methods that were left out, and what else the user should know.</summary>
internal sealed class Log
{
    public List<(string Subject, string Text)> Failures { get; } = [];

    public List<(string Subject, string Text)> Notes { get; } = [];

    public static InvalidDataException Nothing((string Subject, string Text) reason) =>
        new(PlainText.OneLine($"Nothing could be evaluated. {reason.Subject}: {reason.Text}"));

    /// <summary>Bad data stops only the item that has it. A wrong call stops all.</summary>
    public List<TResult> Attempt<T, TResult>(IEnumerable<T> items, Func<T, string> name, Func<T, TResult> work)
    {
        List<TResult> results = [];
        foreach (T item in items)
        {
            try
            {
                results.Add(work(item));
            }
            catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
            {
                Failures.Add((name(item), PlainText.OneLine(failure.Message)));
            }
        }

        return results;
    }
}
