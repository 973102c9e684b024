using System.Text.Json.Nodes;
using Headband.Recordings;

namespace Headband.Cli.Tests;

public sealed class LabTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_mixture_is_cleaned_and_compared_with_its_truth_and_labels()
    {
        string mixed = _folder.PathOf("mixed.bdf"), spliced = _folder.PathOf("spliced.edf");
        ProcessResult mix = Tool.Run("mix", "--output", mixed, "--seconds", "20", "--snr", "-10");
        File.WriteAllText(_folder.PathOf("broken.edf"), "not a recording");
        ProcessResult compare = Tool.Run(
            "compare", _folder.Root, "--methods", "device,sobi", "--option", "sobi.remove=frontal", "--output",
            _folder.PathOf("report.html"));
        ProcessResult clean =
            Tool.Run("clean", mixed, "--method", "auto-threshold", "--option", "splice=yes", "--output", spliced);

        Assert.Equal([0, 0, 0], new[] { mix, compare, clean }.Select(result => result.ExitCode));
        Assert.Contains("SNR -10.0 dB", mix.Output);
        Assert.StartsWith("note: broken.edf: ", compare.Error);
        Assert.Contains("<h3>SNR gain by artifact", File.ReadAllText(_folder.PathOf("report.html")));
        Assert.Matches(
            @"\nmixed\.bdf,blink,sobi,remove=frontal,all,,-(10|9\.9)[.\d]*,\d", File.ReadAllText(_folder.PathOf("report.csv")));
        Assert.InRange(Recording.Load(spliced).Info.Seconds, 10, 19);
    }

    [Fact]
    public void A_night_is_evaluated_with_only_JSON_on_standard_output()
    {
        File.WriteAllText(
            _folder.PathOf("a.bands.csv"), "start_s,Cz_delta,Cz_beta\n0,9,20\n30,8,21\n60,200,1\n90,210,1\n120,220,1\n");
        File.WriteAllText(_folder.PathOf("a.labels.csv"), "start_s,end_s,kind\n0,60,W\n60,150,N2\n");

        ProcessResult result = Tool.Run("evaluate", "sleep", _folder.Root, "--json", "--output", _folder.PathOf("sleep.html"));

        JsonNode none = Assert.Single(JsonNode.Parse(result.Output)!["results"]!.AsArray())!;
        Assert.Equal(("none", 1), ((string?)none["method"], (double)none["likeliest_kappa"]!));
        Assert.Contains("Hypnogram", File.ReadAllText(_folder.PathOf("sleep.html")));
    }

    [Fact]
    public void The_table_does_not_replace_another_file_of_its_name()
    {
        File.WriteAllText(_folder.PathOf("rest.csv"), "mine");
        File.WriteAllText(_folder.PathOf("rest.bdf"), "");

        ProcessResult result = Tool.Run("compare", _folder.PathOf("rest.bdf"), "--output", _folder.PathOf("rest.html"));

        Assert.Contains("--csv", result.Error);
        Assert.Equal("mine", File.ReadAllText(_folder.PathOf("rest.csv")));
    }

    [Theory]
    [InlineData(2, "Choose from blinks", "mix", "--output", "a.bdf", "--artifact", "sneeze")]
    [InlineData(2, "--snr takes", "mix", "--output", "a.bdf", "--snr", "NaN")]
    [InlineData(2, "Add --artifact ecg", "mix", "--output", "a.bdf", "--ecg", "own.csv")]
    [InlineData(2, "never overwritten", "compare", "own.csv", "--output", "own.html")]
    [InlineData(1, "Nothing could be compared", "compare", "own.csv", "--output", "report.html")]
    [InlineData(1, "Nothing could be evaluated", "evaluate", "task", "own.csv", "--output", "report.html")]
    [InlineData(2, "Choose from none, device", "evaluate", "sleep", "own.csv", "--methods", "magic")]
    [InlineData(2, "'headband evaluate task --help'", "evaluate", "task")]
    public void A_refusal_is_one_line_and_leaves_nothing(int exitCode, string reason, params string[] call)
    {
        File.WriteAllText(_folder.PathOf("own.csv"), "mine");

        ProcessResult result = Tool.Run([.. call.Select(word => Path.HasExtension(word) ? _folder.PathOf(word) : word)]);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(reason, Assert.Single(result.Error.Trim().Split('\n')));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }
}
