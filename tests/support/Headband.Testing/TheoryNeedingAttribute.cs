using Xunit;

namespace Headband.Testing;

/// <summary>A theory that skips, with the reason, where what it needs is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(Need needs) => Skip = Prerequisites.SkipReason(needs);
}
