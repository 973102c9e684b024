using System.Diagnostics;

namespace Headband.Cli.Tests;

/// <summary>A <c>headband</c> that runs while the test types at it, interrupts it or kills it. Linux only.</summary>
internal sealed class RunningTool : IDisposable
{
    private static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _error;

    public RunningTool(string[] arguments, params (string Name, string Value)[] environment)
    {
        // A test run that was started in the background ignores Ctrl-C, and would hand that on.
        ProcessStartInfo start = new("env", ["--default-signal=INT,HUP", "dotnet", Tool.Dll, .. arguments]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        (_output, _error) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
    }

    public void Type(string line) => _process.StandardInput.WriteLine(line);

    public async Task WaitUntilAsync(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            if (_process.HasExited && !condition())
                Assert.Fail($"headband ended early: {await _error}");
            Assert.True(waited.Elapsed < HangLimit, "headband hung.");
        }
    }

    public Task<ProcessResult> InterruptAsync(string signal = "INT")
    {
        Processes.Run("sh", "-c", $"kill -{signal} {_process.Id}");
        return EndAsync();
    }

    public Task<ProcessResult> KillAsync()
    {
        _process.Kill();
        return EndAsync();
    }

    public async Task<ProcessResult> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(HangLimit);
        return new ProcessResult(_process.ExitCode, await _output, await _error);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
