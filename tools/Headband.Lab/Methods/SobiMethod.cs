using Headband.Lab.Separation;
using MathNet.Numerics.LinearAlgebra;

namespace Headband.Lab.Methods;

/// <summary>Du Toit 2021, section 3.7 and appendix E.1.2.</summary>
internal sealed class SobiMethod() : SeparationMethod(ComponentChoice.Automatic, components: 0, Lags)
{
    private static readonly Setting<int> Lags =
        Setting.Whole("lags", 100, 1, 2000, "Covariances are taken at delays of 1 to this many samples");

    public override string Name => "sobi";

    public override string Summary => "Removes components found by second-order blind identification (du Toit)";

    protected override Matrix<double> Unmix(double[][] white, Job job) =>
        Sobi.Unmix(white, job.Get(Lags), job.Cancellation);
}
