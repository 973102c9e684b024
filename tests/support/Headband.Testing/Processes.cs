using System.Diagnostics;

namespace Headband.Testing;

public sealed record ProcessResult(int ExitCode, string Output, string Error);

/// <summary>Runs other programs to their end.</summary>
public static class Processes
{
    private static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(10);

    public static ProcessResult Run(string program, params string[] arguments) => Run(new ProcessStartInfo(program, arguments));

    public static ProcessResult Run(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(HangLimit))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{start.FileName} {string.Join(' ', start.ArgumentList)} hung.");
        }

        return new ProcessResult(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs a Python script and gives what it printed; throws with its error output if it fails.</summary>
    public static string Python(string script, params string[] arguments)
    {
        ProcessResult result = Run(Prerequisites.Python, ["-c", script, .. arguments]);
        return result.ExitCode == 0 ? result.Output : throw new InvalidOperationException(result.Error);
    }
}
