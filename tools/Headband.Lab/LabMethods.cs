using Headband.Cleaning;
using Headband.Lab.Methods;

namespace Headband.Lab;

/// <summary>The published cleaning methods.</summary>
public static class LabMethods
{
    internal static IReadOnlyList<LabMethod> Catalogue { get; } =
    [
        new(new FastCcaMethod()),
        new(new FastEmdCcaMethod()),
        new(new SwtMethod()),
        new(new InfomaxMethod()),
        new(new SobiMethod()),
        new(new BssCcaMethod()),
        new(new AutoThresholdMethod()),
        new(new SspMethod()),
        new(new AlgebraicDwtMethod()),
        new(new WaveletIcaMethod()),
        new(new FastIcaMethod()),
        new(new FixedThresholdMethod()),
        new(new EmdCcaMethod()),
    ];

    public static IReadOnlyList<IOfflineMethod> All => Catalogue;
}
