using System.Reflection.Metadata;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Headband.Board.Tests;

/// <summary>The .nfproj projects need nanoFramework's tools, so they are held to the projects that build here.</summary>
public sealed partial class NanoProjectTests
{
    private const string App = "firmware/Headband.App";
    private const string Esp32 = "hal/Headband.Hal.Esp32";

    private static readonly string Version = Repository.PathOf("firmware/AssemblyVersion.cs");
    private static readonly string Solution = Repository.PathOf($"{App}/Headband.Board.sln");

    private static readonly Dictionary<string, string> Projects = ProjectLine().Matches(File.ReadAllText(Solution))
        .ToDictionary(match => match.Groups["name"].Value, match => Resolve(Solution, match.Groups["path"].Value));

    private static readonly Dictionary<string, string[]> BoardSources = new()
    {
        ["Headband.App"] = [.. SourcesIn(App), Version],
        ["Headband.App.Ring"] =
            [.. SourcesIn(App).Where(file => Path.GetFileName(file) != "Program.cs"), .. SourcesIn($"{App}/Ring"), Version],
        ["Headband.Hal.Esp32"] = [.. SourcesIn(Esp32), Version],
        ["Headband.Ring"] = [.. SourcesIn($"{Esp32}/Ring"), Version],
    };

    public static TheoryData<string> Names => [.. Projects.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Generated_file_list_equals_the_other_build(string name)
    {
        string project = Projects[name];
        IEnumerable<string> items = (BoardSources.GetValueOrDefault(name) ?? CompiledInto(name))
            .Select(file => Path.GetRelativePath(Path.GetDirectoryName(project)!, file).Replace('/', '\\'))
            .Order(StringComparer.Ordinal)
            .Select(file => file.StartsWith("..", StringComparison.Ordinal)
                ? $"    <Compile Include=\"{file}\" Link=\"{Path.GetFileName(file.Replace('\\', '/'))}\" />\n"
                : $"    <Compile Include=\"{file}\" />\n");
        string text = File.ReadAllText(project).ReplaceLineEndings("\n");

        Assert.Matches(SourceItems(), text);
        Generated.AssertCurrent(project, SourceItems().Replace(text, _ => string.Concat(items)));
    }

    [Fact]
    public void The_board_projects_hold_just_what_is_compiled_against_the_stand_ins() => Assert.Equal(
        CompiledInto("Headband.Board.Nano").Order(),
        BoardSources.Values.SelectMany(files => files).Concat(SourcesIn($"{App}/Boards")).Distinct().Order());

    [Theory]
    [MemberData(nameof(Names))]
    public void References_match_packages_config_and_leave_no_dependency_out(string name)
    {
        string project = Projects[name];
        string packages = Repository.PathOf($"{App}/packages");
        IEnumerable<string> referenced = LibrariesOf(project)
            .Select(library => Path.GetRelativePath(packages, library).Split(Path.DirectorySeparatorChar)[0]);
        Assert.Equal(PackagesOf(project).Order(), referenced.Distinct().Order());

        // Nothing is transitive here: the deployment image holds only what the application itself refers to.
        foreach (string dependency in ProjectsOf(project))
        {
            Assert.Contains(dependency, Projects.Values);
            Assert.Empty(PackagesOf(dependency).Except(PackagesOf(project)));
            Assert.Empty(ProjectsOf(dependency).Except(ProjectsOf(project)));
        }
    }

    [Fact]
    public void Both_builds_use_the_same_CoreLibrary()
    {
        XElement pinned = Elements(Repository.PathOf("Directory.Packages.props"), "PackageVersion")
            .Single(entry => (string?)entry.Attribute("Include") == "nanoFramework.CoreLibrary");
        string package = $"nanoFramework.CoreLibrary.{pinned.Attribute("Version")!.Value}";
        Assert.All(Projects.Values, project => Assert.Contains(package, PackagesOf(project)));
    }

    [Fact]
    public void No_nfproj_shares_a_folder_with_a_csproj_where_dotnet_would_refuse_to_choose() =>
        Assert.All(Projects.Values, project => Assert.Single(Directory.GetFiles(Path.GetDirectoryName(project)!, "*.*proj")));

    [Fact]
    public void Nothing_that_ships_refers_to_the_stand_ins()
    {
        IEnumerable<string> shipped = new[] { "dsp", "hal", "firmware", "tools" }
            .SelectMany(room => Directory.GetDirectories(Repository.PathOf(room)))
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"));
        Assert.All(
            shipped.Concat(Projects.Values), project =>
                Assert.DoesNotMatch(@"StandIns|Board\.(Nano|Desktop)", File.ReadAllText(project)));
    }

    private static string[] SourcesIn(string folder) => Directory.GetFiles(Repository.PathOf(folder), "*.cs");

    // The debug symbols name every file that the compiler was given.
    private static string[] CompiledInto(string assembly)
    {
        string path = Path.Combine(AppContext.BaseDirectory, $"{assembly}.pdb");
        using var symbols = MetadataReaderProvider.FromPortablePdbStream(File.OpenRead(path));
        MetadataReader reader = symbols.GetMetadataReader();
        return
        [
            .. reader.Documents.Select(document => Path.GetFullPath(reader.GetString(reader.GetDocument(document).Name)))
                .Where(file => !Path.GetRelativePath(Repository.Root, file).Split(Path.DirectorySeparatorChar).Contains("obj")),
        ];
    }

    private static string Resolve(string file, string relative) =>
        Path.GetFullPath(Path.Combine(Path.GetDirectoryName(file)!, relative.Replace('\\', '/')));

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(file).Descendants().Where(element => element.Name.LocalName == name);

    // In the project itself, or in a file of ours that it imports.
    private static IEnumerable<string> LibrariesOf(string project) =>
        from file in Elements(project, "Import").Select(import => import.Attribute("Project")!.Value)
            .Where(path => !path.StartsWith('$')).Select(path => Resolve(project, path)).Append(project)
        from hint in Elements(file, "HintPath")
        select Resolve(file, hint.Value.Replace("$(MSBuildThisFileDirectory)", "", StringComparison.Ordinal));

    private static IEnumerable<string> PackagesOf(string project) => Elements(Resolve(project, "packages.config"), "package")
        .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}");

    private static IEnumerable<string> ProjectsOf(string project) =>
        Elements(project, "ProjectReference").Select(reference => Resolve(project, reference.Attribute("Include")!.Value));

    [GeneratedRegex("\"(?<name>[^\"]+)\", \"(?<path>[^\"]+\\.nfproj)\"")]
    private static partial Regex ProjectLine();

    [GeneratedRegex("(?<=<ItemGroup Label=\"Sources\">\n).*?(?=  </ItemGroup>)", RegexOptions.Singleline)]
    private static partial Regex SourceItems();
}
