using Headband.Cleaning;
using Headband.Lab.Methods;
using Headband.Recordings;

namespace Headband.Lab.Comparing;

/// <summary>A method with the options that it runs with.</summary>
internal sealed record Contender(IOfflineMethod Method, Dictionary<string, string> Options)
{
    public string Name => Method.Name;

    public string OptionsText => string.Join(' ', Options.Select(option => $"{option.Key}={option.Value}"));

    /// <summary>Checks every name and value now, rather than once for each recording.</summary>
    /// <param name="names">The value of <c>--methods</c>; null for all.</param>
    /// <param name="options">Each METHOD.KEY=VALUE.</param>
    /// <param name="more">Methods to know besides the device's and the lab's.</param>
    public static Contender[] Parse(string? names, IEnumerable<string> options, params IOfflineMethod[] more)
    {
        IOfflineMethod[] known = [.. more, new DeviceMethod(), .. LabMethods.All];
        string choices = string.Join(", ", known.Select(method => method.Name));
        IOfflineMethod Named(string name) => Array.Find(known, method => method.Name == name)
            ?? throw new OptionException($"There is no method '{PlainText.OneLine(name)}'. Choose from {choices}.");
        string[] chosen = (names ?? choices).ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        Contender[] contenders = [.. chosen.Distinct().Select(name => new Contender(Named(name), []))];

        foreach (string option in options)
        {
            if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [string left, string value]
                || left.Split('.', 2) is not [string name, string key])
            {
                throw new OptionException(
                    $"--option takes METHOD.KEY=VALUE, as in infomax.remove=frontal, not '{PlainText.OneLine(option)}'.");
            }

            IOfflineMethod method = Named(name.ToLowerInvariant());
            Contender target = Array.Find(contenders, contender => contender.Method == method)
                ?? throw new OptionException($"--option sets {method.Name}, which is not being compared. Add it to --methods.");
            target.Set(key, value);
        }

        foreach (Contender contender in contenders)
            (contender.Method as LabMethod)?.Check(contender.Options);
        return contenders;
    }

    public OfflineResult Clean(OfflineInput input, CancellationToken cancellation)
    {
        RequireFrontal(input.Frontal);
        return Method.Clean(input with { Options = Options }, cancellation);
    }

    /// <summary>To the device a missing pair is a wrong call, which would stop the other methods too.</summary>
    public void RequireFrontal(FrontalPair pair)
    {
        if (Method is DeviceMethod && Math.Min(pair.Left, pair.Right) < 0)
            throw new InvalidDataException("No frontal pair such as Fp1 and Fp2 was found. Name one with --frontal LEFT,RIGHT.");
    }

    private void Set(string key, string value)
    {
        if (Method is not LabMethod)
            throw new OptionException($"{Name} is compared as it ships, and takes no --option.");
        if (key == Job.Plot.Name)
            throw new OptionException($"The option {key} draws one recording. Use it with 'headband clean --method {Name}'.");
        if (!Options.TryAdd(key, value))
            throw new OptionException($"--option sets {Name}.{PlainText.OneLine(key)} twice. Give it once.");
    }
}
