using Headband.Lab.Separation;
using MathNet.Numerics.LinearAlgebra;

namespace Headband.Lab.Methods;

/// <summary>Du Toit 2021, section 3.7 and appendix E.1.1.</summary>
internal sealed class InfomaxMethod() : SeparationMethod(ComponentChoice.Automatic, components: 0, Job.Seed)
{
    public override string Name => "infomax";

    public override string Summary => "Removes components found by extended Infomax ICA (du Toit)";

    protected override Matrix<double> Unmix(double[][] white, Job job) =>
        Infomax.Unmix(white, job.NewRandom(), job.Cancellation);
}
