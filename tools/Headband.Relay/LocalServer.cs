using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Headband.Relay;

/// <summary>Serves a page's files and its WebSocket with Kestrel, to this computer and to that page alone.</summary>
internal sealed class LocalServer : IAsyncDisposable
{
    private const string SocketPath = "/stream";

    // Cookies that other programs have set for localhost come along, whatever the port.
    private const int MostHeaderBytes = 64 * 1024;
    private const int MostConnections = 100;

    private static readonly TimeSpan FarewellLimit = TimeSpan.FromSeconds(5);

    private readonly WebApplication _host;
    private readonly Func<string, AppFile?> _find;
    private readonly Func<HttpContext, CancellationToken, Task> _serveSocket;

    /// <summary>Starts to listen.</summary>
    /// <param name="port">0 for any free one.</param>
    /// <param name="find">The file at a path, if there is one.</param>
    /// <param name="serveSocket">Takes the page's request for a WebSocket, and ends when the server stops at the latest.</param>
    public LocalServer(int port, Func<string, AppFile?> find, Func<HttpContext, CancellationToken, Task> serveSocket)
    {
        (_find, _serveSocket) = (find, serveSocket);

        // The empty builder reads no settings, so no file or variable can add an address to listen on.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestHeadersTotalSize = MostHeaderBytes;
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
        });
        _host = builder.Build();
        _host.UseWebSockets().Run(AnswerAsync);
        try
        {
            _host.Start();
        }
        catch (Exception refused) when (refused is IOException or SocketException)
        {
            ((IDisposable)_host).Dispose();
            string cause = refused.GetBaseException().Message.TrimEnd('.');
            throw new IOException($"Cannot listen on port {port}: {cause}. Choose another with --port.", refused);
        }
    }

    public Uri Address => new(_host.Urls.Single());

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync(FarewellLimit);
        await _host.DisposeAsync();
    }

    private static AppFile Text(string message) => new("text/plain; charset=utf-8", Encoding.UTF8.GetBytes(message + "\n"));

    /// <summary>
    /// Any web page can ask a browser to call loopback. The Origin says which page asked, and the Host gives away one that
    /// has pointed its own name here. A browser always sends an Origin with a WebSocket, so that needs one.
    /// </summary>
    private bool IsOurs(HttpRequest request)
    {
        string host = request.Headers.Host.ToString();
        string[] ours = [Address.Authority, new UriBuilder(Address) { Host = "localhost" }.Uri.Authority];
        return ours.Contains(host, StringComparer.OrdinalIgnoreCase)
            && (request.Headers.Origin.Count > 0
                ? request.Headers.Origin.ToString().Equals("http://" + host, StringComparison.OrdinalIgnoreCase)
                : request.Path != SocketPath);
    }

    private async Task AnswerAsync(HttpContext visit)
    {
        (HttpRequest request, HttpResponse response) = (visit.Request, visit.Response);
        if (request.Path == SocketPath && visit.WebSockets.IsWebSocketRequest && IsOurs(request))
        {
            await _serveSocket(visit, _host.Lifetime.ApplicationStopping);
            return;
        }

        (response.StatusCode, AppFile body) = request switch
        {
            _ when !IsOurs(request) => (StatusCodes.Status403Forbidden, Text($"Only its own page may ask. Open {Address}")),
            { Method: not ("GET" or "HEAD") } => (StatusCodes.Status405MethodNotAllowed, Text("Files can only be read.")),
            _ when _find(request.Path.Value ?? "") is AppFile file => (StatusCodes.Status200OK, file),
            _ => (StatusCodes.Status404NotFound, Text($"There is no such file. Open {Address}")),
        };
        (response.ContentType, response.ContentLength) = (body.ContentType, body.Content.Length);
        response.Headers.Allow = "GET, HEAD";
        response.Headers.CacheControl = "no-cache";
        response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        response.Headers.XContentTypeOptions = "nosniff";
        await response.Body.WriteAsync(body.Content);
    }

    /// <summary>Leaves Ctrl-C to the command, which needs the link a little longer to end its stream.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
