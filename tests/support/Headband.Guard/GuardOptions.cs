namespace Headband.Guard;

public sealed record GuardOptions
{
    /// <summary>The assemblies, besides CoreLibrary, that the code may refer to.</summary>
    public IReadOnlyCollection<string> References { get; init; } = [];

    public bool IntegersOnly { get; init; }

    /// <summary>
    /// For code that runs on the board alone. It may use device-only members, and may take the unsigned values that an API
    /// forces on it if each is signed again before it goes further: <c>Mask &amp; (int)value</c> with the mask on the left,
    /// because a result has the type of its left operand, or <c>(int)</c> of a 64-bit value.
    /// </summary>
    public bool Adapter { get; init; }
}
