using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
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
        Pack("tools/Headband.Cli", "--no-build");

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
    public void The_examples_in_the_docs_build_and_run_on_the_packages_alone()
    {
        MatchCollection examples = Example().Matches(File.ReadAllText(Repository.PathOf("docs/using/client.md")));
        string[] libraries = ["Client", "Transports", "Simulator", "Rig"];
        new XElement("Solution", libraries.Select(name => new XElement(
            "Project", new XAttribute("Path", Repository.PathOf($"tools/Headband.{name}/Headband.{name}.csproj")))))
            .Save(_folder.PathOf("libraries.slnx"));
        Pack(_folder.PathOf("libraries.slnx"), "--no-restore");

        // One program of all the examples, with their usings first. Its wearer's battery runs flat, so that the first one ends.
        string[] lines = [.. examples.SelectMany(example => example.Groups[1].Value.Split('\n'))];
        string[] usings = [.. lines.Where(line => line.StartsWith("using Headband", StringComparison.Ordinal)).Distinct()];
        string program = string.Join('\n', [.. usings, .. lines.Where(line => !usings.Contains(line))]);
        Directory.CreateDirectory(_folder.PathOf("app"));
        File.WriteAllText(
            _folder.PathOf("app/Program.cs"), program.Replace("Async(new SimulatedHeadband())", "Async(App.Open())"));
        File.WriteAllText(_folder.PathOf("app/App.cs"), """
            using Headband.Protocol;
            using Headband.Simulator;

            static class App
            {
                public static Headband.Client.IHeadbandTransport Open()
                {
                    SimulatedHeadband headband = new();
                    headband.Ble.Loses = packet => Packet.Decode(packet) is SamplesPacket { FirstIndex: > 0 and < 50 };
                    headband.Clock.After(TimeSpan.FromSeconds(20), () => headband.Power.BatteryMillivolts = 3000);
                    return new Headband.Transports.PacedTransport(headband, speed: 1000);
                }
            }
            """);
        File.WriteAllText(_folder.PathOf("app/app.csproj"), """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFrameworks>net8.0;net10.0</TargetFrameworks>
                <RollForward>Major</RollForward>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
                <DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>
                <RestorePackagesPath>../packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Headband.Rig;Headband.Simulator;Headband.Transports" Version="*" />
              </ItemGroup>
            </Project>
            """);

        Run("dotnet", "build", "app", "--configfile", OfflineSources(), "-nodeReuse:false", "-m:1");
        foreach (string framework in new[] { "net8.0", "net10.0" })
        {
            string printed = Run("dotnet", $"app/bin/Debug/{framework}/app.dll");

            Assert.Matches(@"\d\d:\d\d:\d\d\.\d{3} Fp1 -?\d+[.,]\d uV", printed);
            Assert.Matches(@"\d+ frames lost", printed);
            Assert.Matches(@"Blink at frame \d+", printed);
            Assert.Contains("identity: Pass", printed);
            Assert.DoesNotContain(": Fail", printed);
        }
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    private void Pack(string project, string shortcut) =>
        Run("dotnet", "pack", Repository.PathOf(project), shortcut, "-c", Configuration, "--output", Feed,
            "-nodeReuse:false", "-m:1");

    /// <summary>Our packages come from the feed, and those that they depend on from what the checkout has restored.</summary>
    private string OfflineSources()
    {
        string restored =
            Run("dotnet", "nuget", "locals", "global-packages", "--list", "--force-english-output").Split(' ', 2)[1];
        string path = _folder.PathOf("feed.config");
        File.WriteAllText(path, $"""
            <configuration>
              <packageSources>
                <clear/><add key="feed" value="feed"/><add key="restored" value="{restored.Trim()}"/>
              </packageSources>
              <packageSourceMapping>
                <packageSource key="feed"><package pattern="Headband.*"/></packageSource>
                <packageSource key="restored"><package pattern="*"/></packageSource>
              </packageSourceMapping>
            </configuration>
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
