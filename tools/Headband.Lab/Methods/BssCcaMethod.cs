using Headband.Lab.Separation;
using MathNet.Numerics.LinearAlgebra;

namespace Headband.Lab.Methods;

/// <summary>Du Toit 2021, section 3.7 and appendix E.2.</summary>
internal sealed class BssCcaMethod() : SeparationMethod(ComponentChoice.Automatic, components: 0)
{
    public override string Name => "bss-cca";

    public override string Summary => "Removes components found by CCA of the whole recording (du Toit)";

    protected override Matrix<double> Unmix(double[][] white, Job job) =>
        Cca.Unmix(white);
}
