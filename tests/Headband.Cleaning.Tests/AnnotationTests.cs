using CsCheck;
using Headband.Recordings;

namespace Headband.Cleaning.Tests;

public sealed class AnnotationTests
{
    [Fact]
    public void Every_sample_that_cleaning_changes_is_annotated_in_the_file()
    {
        Gen<Recording> scenes =
            from rates in Gen.OneOf(100, 127.5, 250, 256, 500).Array[2]
            from count in Gen.OneOf(2, 4, 10)
            from length in Gen.OneOf(14, 16, 28)
            from steps in Gen.Select(Gen.Double[5, 15], Gen.Double[0.2, 3], Gen.Double[-300, 300]).Array[0, 3]
            select Scene(rates, count, length, [.. steps, (length - 0.3, 1, 200)]);
        using TempFolder folder = new();
        PCG random = new(1, 14);
        int corrections = 0;
        for (int run = 0; run < 12; run++)
        {
            Recording input = scenes.Generate(random, null, out _);
            using RecordingReader source = input.OpenReader();
            using CleaningReader cleaning = new(source, new FrontalPair(0, 1));
            Recording output = Recording.ReadAll(cleaning);
            output.Save(folder.PathOf("out.bdf"));
            IReadOnlyList<Annotation> stored = Recording.Load(folder.PathOf("out.bdf")).Annotations;

            corrections += stored.Count(annotation => annotation.Text == Annotation.Correction);
            foreach ((Channel channel, double[] before, double[] after) in input.Info.Channels.Zip(input.Samples, output.Samples))
                AssertCovered(Enumerable.Range(0, before.Length).Where(i => before[i] != after[i]), channel.RateHz, stored);
        }

        Assert.True(corrections > 0);
    }

    [Fact]
    public void Changes_are_covered_whenever_their_blinks_are_reported()
    {
        const int Seconds = 30;
        var timings = Gen.Select(
            Gen.OneOf(100, 127.5, 250, 256, 2048),
            Gen.Select(Gen.Double[0, Seconds], Gen.OneOf(Gen.Const(0.01), Gen.Double[0, 3])).Array[0, 8],
            Gen.Select(Gen.Double[0, Seconds], Gen.Double[0, 1], Gen.Int[-2, 8]).Array[0, 12]);
        PCG random = new(1, 14);
        for (int run = 0; run < 100; run++)
        {
            (double rateHz, (double At, double Length)[] spans, (double At, double Length, int Late)[] blinks) =
                timings.Generate(random, null, out _);
            int[] changed = [.. Enumerable.Range(0, (int)(Seconds * rateHz))
                .Where(i => Array.Exists(spans, span => i / rateHz >= span.At && i / rateHz < span.At + span.Length))];
            ILookup<int, int> changedIn = changed.ToLookup(i => (int)(i / rateHz));
            ChangeAnnotator annotator = new(Seconds);
            List<Annotation> annotations = [];
            for (int second = 0; second < Seconds; second++)
            {
                foreach (int i in changedIn[second])
                    annotator.AddChange(i, rateHz);
                foreach (var blink in blinks.Where(blink => Math.Clamp((int)blink.At + blink.Late, 0, Seconds - 1) == second))
                    annotator.AddBlink(new Blink(blink.At, blink.At, Math.Min(Seconds, blink.At + blink.Length), 100));
                annotator.Settle(second + 1, annotations);
            }

            annotator.Finish(annotations);

            AssertCovered(changed, rateHz, annotations);
            Assert.Equal(blinks.Length, annotations.Count(annotation => annotation.Text == Annotation.Blink));
            Assert.All(annotations, span => Assert.InRange(span.OnsetSeconds + span.DurationSeconds, 0, Seconds + 1e-9));
        }
    }

    [Fact]
    public void A_sliver_widens_its_blink_and_a_fading_correction_is_one_annotation()
    {
        ChangeAnnotator annotator = new(10);
        List<Annotation> annotations = [];
        annotator.AddBlink(new Blink(1, 1.2, 1.4, 100));
        foreach (int i in Enumerable.Range(248, 253).Where(i => i < 400 || i % 20 == 0).Append(2499))
            annotator.AddChange(i, 250);
        annotator.Finish(annotations);

        Assert.Equal(
            ["blink 0.992 1.400", "correction 1.400 2.004", "correction 9.996 10.000"],
            annotations.Select(span => FormattableString.Invariant(
                $"{span.Text} {span.OnsetSeconds:F3} {span.OnsetSeconds + span.DurationSeconds:F3}")));
    }

    /// <summary>Blinks among eye movements that come and stay a while, with the frontal pair at a rate of its own.</summary>
    private static Recording Scene(double[] rates, int count, int seconds, (double At, double Length, double Height)[] steps)
    {
        Channel[] channels = [.. Enumerable.Range(0, count).Select(c => new Channel($"E{c}", rates[c < 2 ? 0 : 1]))];
        double Eyes(double time) => steps.Sum(step =>
            step.Height * (Math.Clamp((time - step.At) / 0.1, 0, 1) - Math.Clamp((time - step.At - step.Length) / 0.1, 0, 1)));
        return new Recording(new(channels), [.. channels.Select((channel, c) => Wearer.Channel(c, channel.RateHz, 0)
            .Take((int)(seconds * channel.RateHz)).Select((value, i) => value + (Eyes(i / channel.RateHz) / (1 + (c / 2))))
            .ToArray())], []);
    }

    private static void AssertCovered(IEnumerable<int> changed, double rateHz, IReadOnlyList<Annotation> annotations) =>
        Assert.DoesNotContain(changed, i => !annotations.Any(span => span.Text is Annotation.Blink or Annotation.Correction
            && span.OnsetSeconds - 1e-8 <= i / rateHz && i / rateHz < span.OnsetSeconds + span.DurationSeconds));
}
