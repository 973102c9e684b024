using System.CommandLine;
using Headband.Cleaning;
using Headband.Lab;
using Headband.Lab.Comparing;
using Headband.Lab.Methods;
using Headband.Recordings;

namespace Headband.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Argument<string[]> _inputs = new("IN")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Recordings, or folders of them.",
    };

    private readonly Option<string> _output = new("--output")
    {
        HelpName = "HTML",
        Description = "The report. A CSV of the same name goes beside it.",
    };

    private readonly Option<string> _csv = new("--csv") { HelpName = "CSV", Description = "Another place for the CSV." };

    private readonly Option<string> _methods = new("--methods")
    {
        HelpName = "NAME,...",
        Description = "The methods to run. [default: device and all others]",
    };

    private readonly Option<string[]> _options = new("--option")
    {
        HelpName = "METHOD.KEY=VALUE",
        Description = "A setting of a method. Repeat it for more.",
    };

    private readonly Option<string> _truth = new("--truth")
    {
        HelpName = "FILE|FOLDER",
        Description = "The same EEG without artifacts. [default: NAME.truth.EXT, if it is there]",
    };

    private readonly Option<bool> _list = new("--list") { Description = "List the methods and their settings, and stop." };
    private readonly InputOptions _reading;

    public CompareCommand()
        : base("compare", "Runs cleaning methods on recordings, and reports how each did.")
    {
        Add(_inputs);
        foreach (Option option in new Option[] { _output, _csv, _methods, _options, _truth, _list })
            Add(option);
        _reading = new InputOptions(this, withFrontal: true);
        SetAction((call, cancellation) => call.GetValue(_list)
            ? Task.Run(List, cancellation)
            : Task.Run(() => Run(call, cancellation), CancellationToken.None));
    }

    private static void List()
    {
        Console.WriteLine($"{DeviceMethod.MethodName}: {new DeviceMethod().Summary}");
        foreach (LabMethod method in LabMethods.Catalogue)
        {
            Console.WriteLine($"\n{method.Name}: {method.Description}.");
            foreach (Setting setting in method.Settings)
                Console.WriteLine($"  {$"{setting.Name}={setting.Default}",-22} {setting.Help} ({setting.Expected})");
        }
    }

    private static void ShowSummaries(IReadOnlyList<Contender> contenders, Scores[] summaries)
    {
        Metric[] shown = Array.FindAll(
            [Metric.Gain, Metric.Correlation, Metric.F1, Metric.Removed, Metric.Kept, Metric.RunTime],
            metric => summaries.Any(scores => scores[metric] is not null));
        Console.WriteLine($"{"Method",-14}{string.Concat(shown.Select(metric => $"  {metric.Heading,6}"))}");
        foreach ((Contender contender, Scores scores) in contenders.Zip(summaries))
        {
            string Cell(Metric metric) =>
                "  " + (scores[metric] is { } value ? metric.Format(value) : "-").PadLeft(Math.Max(6, metric.Heading.Length));
            Console.WriteLine($"{contender.Name,-14}{string.Concat(shown.Select(Cell))}");
        }
    }

    private void Run(ParseResult call, CancellationToken cancellation)
    {
        if (call.GetValue(_inputs) is not [_, ..] inputs || call.GetValue(_output) is not { } page)
        {
            throw new UsageException(
                "compare takes recordings and a report, as in 'headband compare mixed.bdf --output report.html'.");
        }

        string table = call.GetValue(_csv) ?? Path.ChangeExtension(page, ".csv");
        if (Path.GetExtension(page).ToUpperInvariant() is not (".HTML" or ".HTM")
            || !table.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException("--output takes a name that ends in .html, and --csv one that ends in .csv.");
        }

        Contender[] contenders = Contender.Parse(call.GetValue(_methods), call.GetValue(_options) ?? []);
        Comparison comparison = new(contenders, _reading.From(call), _reading.Frontal(call));
        Subject[] subjects = Subject.Find(inputs, call.GetValue(_truth));
        string[] read = [.. subjects.SelectMany(subject => subject.Files)];
        using OutputFile pageFile = OutputFile.Create(page, read), tableFile = OutputFile.Create(table, read);
        if (call.GetValue(_csv) is null && File.Exists(table) && !CsvReport.IsOne(table))
        {
            throw new UsageException(
                $"The report's table would replace {table}, which is something else. Choose another --output, or give --csv.");
        }

        Trial[] trials;
        using (ProgressDisplay progress = ProgressDisplay.Start("Comparing"))
            trials = comparison.Run(subjects, progress, cancellation);
        string[] failures = [.. trials.SelectMany(trial => trial.Failures)
            .Select(failure => PlainText.OneLine($"{failure.What}: {failure.Why}"))];
        if (trials.All(trial => trial.Runs.All(run => run.Error is not null)))
            throw new InvalidDataException($"Nothing could be compared. {failures[0]}");

        new HtmlReport(trials).Write(pageFile.Stream);
        CsvReport.Write(tableFile.Stream, trials);
        tableFile.Commit();
        pageFile.Commit();
        InputOptions.ShowNotes(failures.Concat(
            trials.SelectMany(trial => trial.Notes, (trial, note) => PlainText.OneLine($"{trial.Name}: {note}"))));
        ShowSummaries(contenders, HtmlReport.Summaries(trials));
        int failed = trials.Sum(trial => trial.Runs.Count(run => run.Error is not null));
        Console.WriteLine(
            $"Wrote {page} and {table}: {Wording.Count(trials.Length, "recording")}, {Wording.Count(failed, "failed run")}.");
    }
}
