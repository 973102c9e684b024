using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;
using Headband.Recordings;

namespace Headband.Cli.Tests;

/// <summary>The packages as a user gets them, outside the checkout. Nothing is installed beyond the scratch folder.</summary>
public sealed partial class PackageTests : IDisposable
{
    private static readonly string Configuration =
        typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    private readonly TempFolder _folder = new();

    private string Feed => _folder.PathOf("feed");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_tool_installs_from_its_package_and_runs_the_demo()
    {
        PackAsBuilt("tools/Headband.Cli");

        InstallAndRunDemo();
    }

    [FactNeeding(Need.Git)]
    public void The_tool_installs_from_a_clone_and_runs_the_demo()
    {
        Run("git", "clone", "--quiet", "--depth", "1", new Uri(Repository.Root).AbsoluteUri, "clone");
        Run("dotnet", "pack", "clone/tools/Headband.Cli", "--output", Feed, "-p:RunAnalyzers=false", "-nodeReuse:false", "-m:1");
        Directory.Move(_folder.PathOf("clone"), _folder.PathOf("moved"));

        InstallAndRunDemo();
    }

    [Fact]
    public void The_example_in_the_docs_builds_and_runs_on_the_client_package()
    {
        string example = FirstExample().Match(File.ReadAllText(Repository.PathOf("docs/using/client.md"))).Groups[1].Value;
        Assert.InRange(example.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length, 5, 10);
        PackAsBuilt("tools/Headband.Client");

        // The app's transport is the simulator. The client and the codec can come from the package alone.
        Directory.CreateDirectory(_folder.PathOf("app/simulator"));
        foreach (string part in new[] { "Simulator", "Firmware", "Hal", "Dsp", "Recordings", "Cleaning" })
        {
            File.Copy(
                Path.Combine(AppContext.BaseDirectory, $"Headband.{part}.dll"), _folder.PathOf($"app/simulator/Headband.{part}.dll"));
        }

        File.WriteAllText(_folder.PathOf("app/Program.cs"), example);
        File.WriteAllText(_folder.PathOf("app/App.cs"), """
            using Headband.Protocol;
            using Headband.Simulator;

            static class App
            {
                public static Headband.Client.IHeadbandTransport OpenTransport()
                {
                    SimulatedHeadband headband = new();
                    headband.Ble.Loses = packet => Packet.Decode(packet) is SamplesPacket { FirstIndex: > 0 and < 50 };
                    headband.Clock.After(TimeSpan.FromSeconds(20), () => headband.Power.BatteryMillivolts = 3000);
                    return headband;
                }
            }
            """);
        File.WriteAllText(_folder.PathOf("app/app.csproj"), """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <UseAppHost>false</UseAppHost>
                <RestorePackagesPath>../packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Headband.Client" Version="*" />
                <Reference Include="simulator/*.dll" />
              </ItemGroup>
            </Project>
            """);

        Run("dotnet", "build", "app", "--configfile", OnlyTheFeed(), "--output", "built", "-nodeReuse:false", "-m:1");
        string printed = Run("dotnet", "built/app.dll");

        Assert.Matches(@"\d\d:\d\d:\d\d\.\d{3} Fp1 -?\d+[.,]\d uV", printed);
        Assert.Matches(@"\d+ frames lost", printed);
        Assert.Matches(@"Blink at frame \d+", printed);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex FirstExample();

    private void PackAsBuilt(string project) =>
        Run("dotnet", "pack", Repository.PathOf(project), "--no-build", "-c", Configuration, "--output", Feed,
            "-nodeReuse:false", "-m:1");

    private string OnlyTheFeed()
    {
        string path = _folder.PathOf("feed.config");
        File.WriteAllText(path, """
            <configuration><packageSources><clear/><add key="feed" value="feed"/></packageSources></configuration>
            """);
        return path;
    }

    private void InstallAndRunDemo()
    {
        Run("dotnet", "tool", "install", "Headband.Cli", "--tool-path", "tools", "--source", "feed");

        string summary = Run(_folder.PathOf("tools/headband"), "demo");

        Assert.StartsWith("Simulated 60 s", summary, StringComparison.Ordinal);
        Assert.Matches(@"15,000 a channel received, 0 lost\s+Blinks +[1-9]\d* of", summary);
        Recording cleaned = Recording.Load(_folder.PathOf("headband-demo/cleaned.bdf"));
        Recording raw = Recording.Load(_folder.PathOf("headband-demo/raw.bdf"));
        Assert.Contains(cleaned.Samples[0].Zip(raw.Samples[0]), pair => pair.Second - pair.First > 100);
        Assert.Equal("PNG"u8, File.ReadAllBytes(_folder.PathOf("headband-demo/before-after.png")).AsSpan(1, 3));
    }

    private string Run(string program, params string[] arguments)
    {
        ProcessStartInfo start = new(program, arguments) { WorkingDirectory = _folder.Root };

        // Where the tool's launcher finds the runtime that is running this test.
        start.Environment["DOTNET_ROOT"] =
            Path.GetFullPath(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "../../.."));
        ProcessResult result = Processes.Run(start);
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        return result.Output;
    }
}
