namespace Headband.Guard;

/// <summary>One broken rule. <paramref name="Where"/> is an assembly, a type, or <c>Type.Member</c>.</summary>
public sealed record Finding(Rule Rule, string Where, string What)
{
    public override string ToString() => $"{Where}: {What} ({Rule})";
}
