namespace Headband.Board.Tests;

/// <summary>Compiles the native ring with gcc, and runs the cases of Native/frame_ring_test.c.</summary>
public sealed class NativeRingTests(NativeRingTests.Builds builds) : IClassFixture<NativeRingTests.Builds>
{
    private const string RingFolder = "hal/Headband.Hal.Esp32/Ring/native";

    [TheoryNeeding(Need.Gcc | Need.Linux)]
    [InlineData("keeps_order_across_the_wrap")]
    [InlineData("counts_an_overflow_exactly")]
    [InlineData("drops_a_doubtful_read")]
    [InlineData("forgets_all_at_a_restart")]
    [InlineData("takes_runs_of_ordinary_frames")]
    [InlineData("marks_the_rails_of_a_run")]
    [InlineData("survives_two_threads")]
    [InlineData("survives_three_threads")]
    public void The_ring(string behaviour) => AssertQuiet(Processes.Run(builds.Plain.Value, behaviour));

    // An x86 forgives a missing barrier, which the sanitizer does not. It can fail to start under address randomisation.
    [TheoryNeeding(Need.Gcc | Need.Linux)]
    [InlineData("survives_two_threads")]
    [InlineData("survives_three_threads")]
    public void Under_the_thread_sanitizer_the_ring(string behaviour)
    {
        ProcessResult result = Processes.Run(builds.Sanitized.Value, behaviour);
        AssertQuiet(result.ExitCode == 0 || result.Error.Contains("data race", StringComparison.Ordinal)
            ? result
            : Processes.Run("setarch", "--addr-no-randomize", builds.Sanitized.Value, behaviour));
    }

    [Fact]
    public void The_simulated_ring_is_as_deep_as_the_native_one() => Assert.Contains(
        $"#define FRAME_RING_SLOTS {Simulator.SimulatedRing.DefaultFrames}u",
        File.ReadAllLines(Repository.PathOf($"{RingFolder}/frame_ring.h")));

    private static void AssertQuiet(ProcessResult result) => Assert.Equal(new ProcessResult(0, "", ""), result);

    public sealed class Builds : IDisposable
    {
        private readonly TempFolder _folder = new();

        public Builds()
        {
            Plain = new(() => Compile("plain", "-O2"));
            Sanitized = new(() => Compile("sanitized", "-O1", "-g", "-fsanitize=thread,undefined"));
        }

        public Lazy<string> Plain { get; }

        public Lazy<string> Sanitized { get; }

        public void Dispose() => _folder.Dispose();

        private string Compile(string name, params string[] options)
        {
            AssertQuiet(Processes.Run("gcc",
            [
                "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror", "-pthread", .. options,
                "-I", Repository.PathOf(RingFolder), Repository.PathOf("tests/Headband.Board.Tests/Native/frame_ring_test.c"),
                "-o", _folder.PathOf(name),
            ]));
            return _folder.PathOf(name);
        }
    }
}
