using Headband.Cleaning;

namespace Headband.Lab.Evaluating;

/// <summary>The control.</summary>
internal sealed class NoCleaning : IOfflineMethod
{
    public const string MethodName = "none";

    public string Name => MethodName;

    public string Summary => "No cleaning.";

    public OfflineResult Clean(OfflineInput input, CancellationToken cancellation) => new(input.Eeg);
}
