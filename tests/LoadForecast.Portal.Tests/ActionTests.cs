using Bunit;
using LoadForecast.Portal.Shell;
using MudBlazor.Services;

namespace LoadForecast.Portal.Tests;

public class ActionTests : BunitContext
{
    private int _acted;

    public ActionTests()
    {
        JSInterop.Mode = JSRuntimeMode.Loose;
        Services.AddMudServices();
    }

    [Fact]
    public async Task A_button_drops_a_press_that_arrives_after_its_work_but_was_made_before_the_outcome_was_shown()
    {
        var browser = JSInterop.SetupVoid("catchUp");
        IRenderedComponent<ActionButton> button = Render<ActionButton>(with => with.Add(own => own.OnClick, () => _acted++));

        Task first = button.Find("button").ClickAsync();
        await button.Find("button").ClickAsync();
        Assert.Equal((1, "true"), (_acted, button.Find("button").GetAttribute("aria-busy")));

        browser.SetVoidResult();
        await first;
        Assert.False(button.Find("button").HasAttribute("aria-busy"));
        await button.Find("button").ClickAsync();
        Assert.Equal(2, _acted);
    }

    [Theory]
    [InlineData(null, false, 1)]
    [InlineData("Refused.", false, 2)]
    [InlineData(null, true, 2)]
    public async Task A_form_is_sent_again_unchanged_only_if_it_was_refused_or_may_repeat(
        string? error,
        bool canRepeat,
        int times
    )
    {
        IRenderedComponent<ActionForm> form = Render<ActionForm>(with =>
            with.Add(own => own.OnSubmit, () => _acted++)
                .Add(own => own.Error, error)
                .Add(own => own.CanRepeat, canRepeat)
                .AddChildContent<Field>(field => field.Add(own => own.Label, "Name"))
        );

        await form.Find("form").SubmitAsync();
        await form.Find("form").SubmitAsync();
        Assert.Equal(times, _acted);

        await form.Find("input").InputAsync("Another");
        await form.Find("form").SubmitAsync();
        Assert.Equal(times + 1, _acted);
    }

    [Fact]
    public async Task A_confirmation_keeps_its_question_and_refuses_once_its_target_has_changed()
    {
        IRenderedComponent<ConfirmButton> confirm = Render<ConfirmButton>(with =>
            with.Add(own => own.Text, "Roll back")
                .Add(own => own.Question, "Go back to 1?")
                .Add(own => own.Confirmed, () => _acted++)
                .AddChildContent("Why")
        );
        await confirm.Find("[data-opens]").ClickAsync();

        confirm.Render(with => with.Add(own => own.Question, "Go back to 2?"));
        await confirm.Find("dialog [data-acts]").ClickAsync();
        Assert.Equal((0, "Go back to 1?"), (_acted, confirm.Find("h2").TextContent));
        Assert.Contains("no longer applies", confirm.Find("[role=alert]").TextContent);

        await confirm.Find("dialog").TriggerEventAsync("onclose", EventArgs.Empty);
        await confirm.Find("[data-opens]").ClickAsync();
        await confirm.Find("dialog [data-acts]").ClickAsync();
        Assert.Equal((1, "Go back to 2?"), (_acted, confirm.Find("h2").TextContent));
    }
}
