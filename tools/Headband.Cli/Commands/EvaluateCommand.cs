using System.CommandLine;
using Headband.Cleaning;
using Headband.Lab.Comparing;
using Headband.Lab.Evaluating;
using Headband.Lab.Evaluating.Sleep;
using Headband.Lab.Evaluating.Tasks;
using Headband.Lab.Reporting;
using Headband.Recordings;

namespace Headband.Cli.Commands;

internal sealed class EvaluateCommand : Command
{
    public EvaluateCommand()
        : base("evaluate", "Judges cleaning methods by what a classifier can do afterwards.")
    {
        Add(new TaskCommand());
        Add(new SleepCommand());
    }

    private sealed class TaskCommand : Judge
    {
        private const int MostPasses = 10_000;

        private readonly Option<string> _classes = new("--classes")
        {
            HelpName = "A,B,...",
            Description = "The annotations to tell apart. [default: all that two people share]",
        };

        private readonly Option<string> _person = new("--person")
        {
            HelpName = "PATTERN",
            Description = "Where a file's name or folder gives its person, as in \"*_PERSON_*\" or \"PERSON/*\".",
        };

        private readonly Option<int> _passes = new("--passes")
        {
            HelpName = "N",
            Description = "The passes over the training epochs.",
            DefaultValueFactory = _ => TaskJudge.DefaultPasses,
        };

        public TaskCommand()
            : base("task", "Trains EEGNet to tell the annotations apart, leaving one person out at a time.",
                new("FOLDER") { Description = "Recordings named after their person, with an annotation at each cue." })
        {
            Add(_classes);
            Add(_person);
            Add(_passes);
        }

        protected override Func<Plan, Evaluation> Prepare(Plan plan, ParseResult call)
        {
            if (call.GetValue(_passes) is not (> 0 and <= MostPasses and int passes))
                throw new UsageException($"--passes takes a number from 1 to {MostPasses}.");
            Study study;
            using (ProgressDisplay.Start("Reading"))
                study = new Study(plan with { Person = call.GetValue(_person) }, Split(call.GetValue(_classes)));
            Console.Error.WriteLine($"These are taken for {study.People.Length} people. If that is wrong, give --person.");
            foreach (string person in study.Grouping)
                Console.Error.WriteLine($"  {person}");
            return watched => new TaskJudge(watched, passes).Run(study);
        }
    }

    private sealed class SleepCommand() : Judge(
        "sleep", "Tells sleep from waking by a hidden Markov model, and scores it against NAME.labels.csv.",
        new("IN") { Description = "Recordings, tables of band powers, or folders of them." })
    {
        /// <summary>A table has nothing to clean.</summary>
        protected override string DefaultMethods(string[] paths) =>
            paths.Any(BandTable.IsOne) ? NoCleaning.MethodName : base.DefaultMethods(paths);

        protected override Func<Plan, Evaluation> Prepare(Plan plan, ParseResult call) =>
            watched => new SleepJudge(watched).Run();
    }

    /// <summary>The options and the output that both evaluations have.</summary>
    private abstract class Judge : Command
    {
        private readonly Option<string> _methods = new("--methods")
        {
            HelpName = "NAME,...",
            Description = "The methods to judge: none, device, or any of 'compare --list'. [default: none,device]",
        };

        private readonly Option<string[]> _options = new("--option")
        {
            HelpName = "METHOD.KEY=VALUE",
            Description = "A setting of a method. Repeat it for more.",
        };

        private readonly Option<string> _channels = new("--channels")
        {
            HelpName = "A,B,...",
            Description = "What the classifier sees. [default: all EEG]",
        };

        private readonly Option<int> _seed = new("--seed")
        {
            HelpName = "N",
            Description = "The same seed gives the same result.",
            DefaultValueFactory = _ => 1,
        };

        private readonly Option<string> _output = new("--output") { HelpName = "HTML", Description = "Write a report." };
        private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
        private readonly Argument<string[]> _inputs;
        private readonly InputOptions _reading;

        protected Judge(string name, string description, Argument<string[]> inputs)
            : base(name, description)
        {
            (_inputs, inputs.Arity) = (inputs, ArgumentArity.OneOrMore);
            Add(inputs);
            foreach (Option option in new Option[] { _methods, _options, _channels, _seed, _output, _json })
                Add(option);
            _reading = new InputOptions(this, withFrontal: true);
            SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), CancellationToken.None));
        }

        protected static string[]? Split(string? list) => list?.Split(',', StringSplitOptions.TrimEntries);

        protected virtual string DefaultMethods(string[] paths) => $"{NoCleaning.MethodName},{DeviceMethod.MethodName}";

        /// <summary>Does and prints what comes before the progress bar, and gives the long work.</summary>
        protected abstract Func<Plan, Evaluation> Prepare(Plan plan, ParseResult call);

        private static void Show(Evaluation evaluation)
        {
            (string[] headings, Cell[][] cells) = evaluation.Table;
            string[][] rows = [headings, .. cells.Select(row => Array.ConvertAll(row, cell => cell.Text))];
            int Width(int column) => rows.Max(row => row[column].Length);
            string Padded(string cell, int column) => column == 0 ? cell.PadRight(Width(0)) : cell.PadLeft(Width(column));
            Console.WriteLine(PlainText.OneLine(evaluation.Description));
            foreach (string[] row in rows)
                Console.WriteLine(string.Join("  ", row.Select(Padded)));
            Console.WriteLine(string.Join(' ', [$"Chance is {Cell.Number(evaluation.Chance)}.", .. evaluation.Conclusions]));
        }

        private void Run(ParseResult call, CancellationToken cancellation)
        {
            string? page = call.GetValue(_output);
            if (page is not null && Path.GetExtension(page).ToUpperInvariant() is not (".HTML" or ".HTM"))
                throw new UsageException("--output takes a name that ends in .html.");
            Subject[] subjects = Subject.Find(call.GetValue(_inputs)!, truth: null);
            string[] paths = Array.ConvertAll(subjects, subject => subject.RecordingPath);
            string methods = call.GetValue(_methods) ?? DefaultMethods(paths);
            Contender[] contenders = Contender.Parse(methods, call.GetValue(_options) ?? [], new NoCleaning());
            using OutputFile? file = page is null ? null : OutputFile.Create(page, subjects.SelectMany(subject => subject.Files));

            Plan plan = new(paths, contenders)
            {
                Reading = _reading.From(call),
                Frontal = _reading.Frontal(call),
                Channels = Split(call.GetValue(_channels)),
                Seed = call.GetValue(_seed),
                Cancellation = cancellation,
            };
            Func<Plan, Evaluation> evaluate = Prepare(plan, call);
            Evaluation evaluation;
            using (ProgressDisplay progress = ProgressDisplay.Start("Evaluating"))
            {
                progress.Report(0);
                evaluation = evaluate(plan with
                {
                    Progress = (method, done) =>
                    {
                        progress.Status = method;
                        progress.Report(done);
                    },
                });
            }

            if (file is not null)
            {
                evaluation.WritePage(file.Stream);
                file.Commit();
            }

            InputOptions.ShowNotes(evaluation.Log.Failures.Select(one => $"Left out {one.Subject}: {one.Text}")
                .Concat(evaluation.Log.Notes.Select(one => $"{one.Subject}: {one.Text}")).Select(PlainText.OneLine));
            if (call.GetValue(_json))
            {
                Console.WriteLine(evaluation.ToJson());
                return;
            }

            Show(evaluation);
            if (page is not null)
                Console.WriteLine($"Wrote {page}.");
        }
    }
}
