using System.Globalization;

namespace Headband.Cli;

/// <summary>Gets the number to pair with. It is no option, because other users can read a command line.</summary>
internal static class Passkey
{
    private const string Variable = "HEADBAND_PASSKEY";
    private const string WhereToFind = "it prints that on its own USB port, at 921600 baud";

    private static bool s_mayPrompt = true;

    /// <summary>Standard input is wanted for other things from here on, such as markers.</summary>
    public static void StopPrompting() => s_mayPrompt = false;

    public static int Ask(string headband)
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given)
            return Parse(given);
        if (!s_mayPrompt || Console.IsInputRedirected)
            throw new IOException($"{headband} must be paired. Put its passkey in {Variable}; {WhereToFind}.");

        Console.Error.Write($"Passkey for {headband} ({WhereToFind}): ");
        return Parse(Console.ReadLine() ?? "");
    }

    public static int Parse(string text) => text.Trim() is { Length: 6 } digits && digits.All(char.IsAsciiDigit)
        ? int.Parse(digits, CultureInfo.InvariantCulture)
        : throw new UsageException("A passkey is six digits, such as 042917.");
}
