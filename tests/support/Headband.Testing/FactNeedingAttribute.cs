using Xunit;

namespace Headband.Testing;

/// <summary>A fact that skips, with the reason, where what it needs is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(Need needs) => Skip = Prerequisites.SkipReason(needs);
}
