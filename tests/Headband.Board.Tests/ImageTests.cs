using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Headband.Board.Tests;

/// <summary>The workflow's own shell steps that make a board's image, with made-up files in place of what it builds.</summary>
public sealed class ImageTests : IDisposable
{
    private const int Runtime = 0x10000;
    private const int Megabyte = 0x100000;

    private readonly TempFolder _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [TheoryNeeding(Need.Linux)]
    [InlineData(BenchTest.S3DevKit, 0)]
    [InlineData(BenchTest.Wrover, 0x1000)]
    [InlineData(BenchTest.YuEeg, 0)]
    public void Each_part_lies_at_its_address_in_erased_flash(string name, int bootloader)
    {
        BenchBoard board = new(name);
        byte[] expected = [.. Enumerable.Repeat<byte>(0xFF, board.DeployAddress + Megabyte)];
        Part("build/bootloader/bootloader.bin", 20_001).CopyTo(expected, bootloader);
        Part("build/partitions_4mb.bin", 3072).CopyTo(expected, 0x8000);
        Part("build/nanoCLR.bin", board.DeployAddress - Runtime).CopyTo(expected, Runtime);
        Part($"ring-parts/{name}.bin", 240_000).CopyTo(expected, board.DeployAddress);

        ProcessResult result = MakeImage(name);

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Contains($"Image={board.Image}", File.ReadAllLines(_workspace.PathOf("env")));
        Assert.Equal(expected, File.ReadAllBytes(_workspace.PathOf($"Headband-{name}-image.bin")));
    }

    [FactNeeding(Need.Linux)]
    public void A_runtime_that_would_reach_into_the_application_fails_the_build()
    {
        Part("build/bootloader/bootloader.bin", 20_001);
        Part("build/partitions_4mb.bin", 3072);
        Part("build/nanoCLR.bin", new BenchBoard(BenchTest.S3DevKit).DeployAddress - Runtime + 1);

        ProcessResult result = MakeImage(BenchTest.S3DevKit);

        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith("build/nanoCLR.bin does not fit", result.Error, StringComparison.Ordinal);
    }

    private static string Step(string name)
    {
        string workflow = File.ReadAllText(Repository.PathOf(".github/workflows/boards.yml"));
        return Assert.Single(Regex.Matches(workflow, $@"- name: {name}\n +run: \|\n((?: {{10}}.*\n)+)")).Groups[1].Value;
    }

    private byte[] Part(string path, int length)
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        Directory.CreateDirectory(Path.GetDirectoryName(_workspace.PathOf(path))!);
        File.WriteAllBytes(_workspace.PathOf(path), bytes);
        return bytes;
    }

    private ProcessResult MakeImage(string board)
    {
        string file = $"firmware/Headband.App/Boards/{board}.cs";
        Directory.CreateDirectory(_workspace.PathOf($"headband/{Path.GetDirectoryName(file)}"));
        File.Copy(Repository.PathOf(file), _workspace.PathOf($"headband/{file}"));
        string script = $"{Step("Read the board's file")}source ./env\n{Step("Join the parts")}";
        return Processes.Run(new ProcessStartInfo("bash", ["-eo", "pipefail", "-c", script])
        {
            WorkingDirectory = Path.GetDirectoryName(_workspace.PathOf("env")),
            Environment = { ["BOARD"] = board, ["GITHUB_ENV"] = "env" },
        });
    }
}
