using Headband.Cleaning;
using Headband.Recordings;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Headband.Cli.Plotting;

/// <summary>Stacked channels on one microvolt scale, the cleaned signal over the raw one, with blinks shaded.</summary>
internal static class BeforeAfterPlot
{
    private const int Width = 1600;
    private const int LeastHeight = 520;
    private const int HeightPerChannel = 85;
    private const float Top = 108;
    private const float Bottom = 104;
    private const float Right = 120;
    private const float Edge = 28;
    private const float LabelSize = 18;

    /// <summary>One wild channel may take only so many times the room of the first two, which carry the blinks.</summary>
    private const double TallestLane = 1.25;

    // Orange and navy stay apart in grey and for the colour-blind.
    private static readonly Color Raw = Color.FromHex("#EE7733");
    private static readonly Color Cleaned = Color.FromHex("#14375A");
    private static readonly Color Shade = Color.FromHex("#FDF0DC");
    private static readonly Color Ink = Color.FromHex("#1D2733");
    private static readonly Color Muted = Color.FromHex("#5D6875");
    private static readonly Color Rule = Color.FromHex("#E6E9ED");

    /// <summary>Draws the clearest ten seconds of two aligned recordings as a PNG, and gives notes for the user.</summary>
    public static IReadOnlyList<string> Save(
        Stream png, RecordingReader before, RecordingReader after, IEnumerable<Blink> blinks, string title)
    {
        ExcerptFinder finder = new(before.Info, FrontalPair.ByName(before.Info));
        foreach (Blink blink in blinks)
            finder.AddBlink(blink);
        long rawSamples = 0, cleanedSamples = 0;
        foreach (SampleBlock cleaned in after.Blocks())
        {
            cleanedSamples += cleaned.Samples[0].Length;
            while (rawSamples < cleanedSamples && before.Read() is { } raw)
            {
                finder.AddBefore(raw);
                rawSamples += raw.Samples[0].Length;
            }

            finder.AddAfter(cleaned);
        }

        return Save(png, finder.Finish(), title);
    }

    public static IReadOnlyList<string> Save(Stream png, Excerpt excerpt, string title)
    {
        using PlotFont font = PlotFont.Find();
        int height = Math.Max(LeastHeight, (int)(Top + Bottom) + (HeightPerChannel * excerpt.Traces.Count));
        float left = (2 * Edge) + Math.Min(Width / 5f, excerpt.Traces.Max(trace => font.Measure(trace.Name, LabelSize)));
        using SKSurface surface = SKSurface.Create(new SKImageInfo(Width, height));
        using Plot plot = new();
        plot.Layout.Fixed(new PixelPadding(left, Right, Bottom, Top));
        double[] baselines = AddTraces(plot, excerpt);
        plot.Render(surface.Canvas, Width, height);

        Page page = new(surface.Canvas, font, plot);
        page.LabelAxes(excerpt, baselines);
        page.DrawScaleBar();
        page.DrawHeading(PlainText.OneLine(title), Subtitle(excerpt));
        page.Write(Caption, Edge, height - 20, 15, Muted);
        using SKImage image = surface.Snapshot();
        using SKData data = image.Encode(SKEncodedImageFormat.Png, 100);
        data.SaveTo(png);
        return font.Exists ? [] :
        [
            "No font is installed, so the plot has no text; install one, such as fonts-dejavu-core. "
            + $"It shows {string.Join(", ", excerpt.Traces.Select(trace => trace.Name))} "
            + $"from the top, {excerpt.StartSeconds:0.#} to {excerpt.EndSeconds:0.#} s, raw in orange and cleaned in navy. "
            + $"The bar is {page.ScaleMicrovolts} uV. {Caption}",
        ];
    }

    private static string Caption =>
        $"Filtered for display only: {DisplayFilter.LowHz} to {DisplayFilter.HighHz} Hz, without mains, one baseline for both "
        + "traces. The recordings are unfiltered.";

    private static string Subtitle(Excerpt excerpt) =>
        $"{excerpt.EndSeconds - excerpt.StartSeconds:0.#} s of {Wording.Length(Math.Round(excerpt.TotalSeconds, 1))}, "
        + (excerpt.TotalBlinks == 0
            ? "no blink found"
            : $"{excerpt.Blinks.Count} of {Wording.Count(excerpt.TotalBlinks, "blink")}")
        + (excerpt.TotalChannels > excerpt.Traces.Count ? $", {excerpt.Traces.Count} of {excerpt.TotalChannels} channels" : "");

    /// <summary>Adds the shading and the traces, each in a lane as tall as it needs, and gives the lanes' zero lines.</summary>
    private static double[] AddTraces(Plot plot, Excerpt excerpt)
    {
        foreach (Blink blink in excerpt.Blinks)
        {
            ScottPlot.Plottables.HorizontalSpan span = plot.Add.HorizontalSpan(blink.StartSeconds, blink.EndSeconds, Shade);
            span.LineStyle.Width = 0;
        }

        ValueRange[] ranges = [.. excerpt.Traces.Select(trace => new ValueRange().Add(trace.Before).Add(trace.After).Add([0]))];
        double limit = Math.Max(50, TallestLane * ranges.Take(2).Max(range => range.Span));
        double[] baselines = new double[ranges.Length];
        double floor = 0;
        for (int c = 0; c < ranges.Length; c++)
        {
            double shrink = Math.Min(1, limit / ranges[c].Span), spare = Math.Max(limit / 30, ((limit / 4) - ranges[c].Span) / 2);
            baselines[c] = floor - spare - (ranges[c].High * shrink);
            floor = baselines[c] + (ranges[c].Low * shrink) - spare;
            (double Low, double High) lane = (ranges[c].Low * shrink, ranges[c].High * shrink);
            AddLine(plot, excerpt, excerpt.Traces[c].RateHz, excerpt.Traces[c].Before, baselines[c], lane, Raw);
            AddLine(plot, excerpt, excerpt.Traces[c].RateHz, excerpt.Traces[c].After, baselines[c], lane, Cleaned);
        }

        // The page draws all text itself, with a font that it has checked.
        plot.Axes.Frameless();
        plot.Axes.Bottom.TickGenerator = new NumericManual();
        plot.HideGrid();
        plot.Axes.SetLimits(excerpt.StartSeconds, Math.Max(excerpt.EndSeconds, excerpt.StartSeconds + 0.01), floor, 0);
        return baselines;
    }

    private static void AddLine(
        Plot plot, Excerpt excerpt, double rateHz, double[] samples, double baseline, (double Low, double High) lane, Color color)
    {
        if (!samples.Any(double.IsFinite))
            return;
        double[] seconds = [.. samples.Select((_, i) => excerpt.StartSeconds + (i / rateHz))];
        double[] heights =
            [.. samples.Select(sample => sample < lane.Low || sample > lane.High ? double.NaN : baseline + sample)];
        plot.Add.ScatterLine(seconds, heights, color).LineWidth = 1.4f;
    }

    /// <summary>Everything around the traces.</summary>
    private sealed class Page(SKCanvas canvas, PlotFont font, Plot plot)
    {
        private readonly PixelRect _area = plot.LastRender.DataRect;

        /// <summary>The largest of 1, 2 or 5 times a power of ten that is under a fifth of the height.</summary>
        public double ScaleMicrovolts { get; } = Round(plot.Axes.GetLimits().VerticalSpan / 5);

        public void Write(string text, float x, float y, float size, Color color, SKTextAlign align = SKTextAlign.Left) =>
            font.Draw(canvas, text, x, y, size, color.ToSKColor(), align);

        public void DrawHeading(string title, string subtitle)
        {
            float x = _area.Right;
            (string, Color, float)[] legend = [("Blink found", Shade, 18), ("Cleaned", Cleaned, 3), ("Raw", Raw, 3)];
            foreach ((string label, Color color, float thickness) in legend)
            {
                Write(label, x, 82, LabelSize, Ink, SKTextAlign.Right);
                x -= font.Measure(label, LabelSize) + 10;
                Line(x - 34, 76, x, 76, color, thickness);
                x -= 34 + Edge;
            }

            Write(title, Edge, 48, 27, Ink);
            Write(subtitle, Edge, 82, LabelSize, Muted);
        }

        public void LabelAxes(Excerpt excerpt, double[] baselines)
        {
            foreach ((Trace trace, double baseline) in excerpt.Traces.Zip(baselines))
            {
                Write(trace.Name, _area.Left - 16, plot.GetPixel(new Coordinates(0, baseline)).Y + 6, LabelSize, Ink,
                    SKTextAlign.Right);
            }

            Line(_area.Left, _area.Bottom, _area.Right, _area.Bottom, Rule, 2);
            double step = Round(Math.Max(0.01, excerpt.EndSeconds - excerpt.StartSeconds) / 8);
            for (double tick = Math.Ceiling(excerpt.StartSeconds / step); tick * step <= excerpt.EndSeconds + 1e-9; tick++)
            {
                float x = plot.GetPixel(new Coordinates(tick * step, 0)).X;
                Line(x, _area.Bottom, x, _area.Bottom + 7, Muted, 1);
                Write($"{tick * step:0.###}", x, _area.Bottom + 28, 16, Muted, SKTextAlign.Center);
            }

            Write("Time (s)", _area.HorizontalCenter, _area.Bottom + 54, 16, Muted, SKTextAlign.Center);
        }

        public void DrawScaleBar()
        {
            float length = (float)(ScaleMicrovolts / plot.Axes.GetLimits().VerticalSpan) * _area.Height;
            float x = _area.Right + 20, top = _area.Top + 12;
            Line(x, top, x, top + length, Ink, 3);
            Write($"{ScaleMicrovolts:G4} \u00B5V", x + 10, top + (length / 2) + 6, LabelSize, Ink);
        }

        private static double Round(double value)
        {
            double decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
            return decade * (value / decade >= 5 ? 5 : value / decade >= 2 ? 2 : 1);
        }

        private void Line(float x0, float y0, float x1, float y1, Color color, float thickness)
        {
            using SKPaint paint = new() { Color = color.ToSKColor(), StrokeWidth = thickness, IsAntialias = true };
            canvas.DrawLine(x0, y0, x1, y1, paint);
        }
    }
}
