using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Authorization;

namespace LoadForecast.Portal.Shell;

/// <summary>Answers 403 to other roles. A circuit moves between pages without asking, so the code behind each page checks too.</summary>
internal sealed class ForAttribute : AuthorizeAttribute
{
    public ForAttribute(params Role[] roles) => Roles = string.Join(',', roles);
}
