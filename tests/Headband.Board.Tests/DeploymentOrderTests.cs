namespace Headband.Board.Tests;

/// <summary>
/// The applications' own projects under MSBuild, with a stand-in for nanoFramework's targets. Like those, it calls
/// NanoGenerateBinaryOutput from another target, and makes the .bin of the references in the order that it finds them.
/// </summary>
public sealed class DeploymentOrderTests
{
    private const string Counter = "nanoFramework.Hardware.Esp32";

    private const string ProjectSystem = """
        <Project>
          <Target Name="ResolveReferences">
            <ItemGroup>
              <ReferencePath Include="@(ProjectReference->'%(Filename).dll');@(Reference->'%(HintPath)')" />
            </ItemGroup>
            <WriteLinesToFile File="$(MSBuildThisFileDirectory)resolved" Lines="@(ReferencePath->'%(Filename)')" />
          </Target>
          <Target Name="MetaDataProcessor" DependsOnTargets="ResolveReferences">
            <CallTarget Targets="NanoGenerateBinaryOutput" />
          </Target>
          <Target Name="NanoGenerateBinaryOutput">
            <WriteLinesToFile File="$(MSBuildThisFileDirectory)deployed" Lines="@(ReferencePath->'%(Filename)')" />
          </Target>
        </Project>
        """;

    [Theory]
    [InlineData("Headband.App.nfproj")]
    [InlineData("Ring/Headband.App.Ring.nfproj")]
    public void The_pulse_counters_assembly_comes_first_and_the_rest_keep_their_order(string project)
    {
        using TempFolder folder = new();
        string targets = folder.PathOf("NFProjectSystem.CSharp.targets");
        File.WriteAllText(targets, ProjectSystem);

        ProcessResult build = Processes.Run(
            "dotnet", "msbuild", Repository.PathOf($"firmware/Headband.App/{project}"), "-t:MetaDataProcessor",
            "-nodeReuse:false", $"-p:NanoFrameworkProjectSystemPath={Path.GetDirectoryName(targets)}/");

        Assert.True(build.ExitCode == 0, build.Output);
        string[] resolved = File.ReadAllLines(folder.PathOf("resolved"));
        Assert.Contains(Counter, resolved[1..]);
        Assert.Equal([Counter, .. resolved.Where(name => name != Counter)], File.ReadAllLines(folder.PathOf("deployed")));
    }
}
