using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LoadForecast.Migrations.SqlServer.Migrations
{
    /// <inheritdoc />
    public partial class DailyData : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<double>(
                name: "ExportChangeKwh",
                table: "Uploads",
                type: "float",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ExportKwh",
                table: "Uploads",
                type: "float",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "HasRegisterReads",
                table: "Uploads",
                type: "bit",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<double>(
                name: "ImportChangeKwh",
                table: "Uploads",
                type: "float",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ImportKwh",
                table: "Uploads",
                type: "float",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "IntervalMinutes",
                table: "Uploads",
                type: "int",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsReplayed",
                table: "Uploads",
                type: "bit",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "Layout",
                table: "Uploads",
                type: "nvarchar(64)",
                maxLength: 64,
                nullable: true,
                collation: "Latin1_General_100_BIN2");

            migrationBuilder.AddColumn<DateTime>(
                name: "RewrittenAt",
                table: "Uploads",
                type: "datetime2",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "PortfolioSummaries",
                type: "float",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "MeterSummaries",
                type: "float",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "FilesClearedAt",
                table: "Erasures",
                type: "datetime2",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "WaitingSince",
                table: "Deployments",
                type: "datetime2",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "Rulings",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "uniqueidentifier", nullable: false),
                    PortfolioId = table.Column<Guid>(type: "uniqueidentifier", nullable: false),
                    Kind = table.Column<string>(type: "nvarchar(20)", maxLength: 20, nullable: false),
                    FirstDay = table.Column<DateOnly>(type: "date", nullable: false),
                    LastDay = table.Column<DateOnly>(type: "date", nullable: false),
                    Note = table.Column<string>(type: "nvarchar(200)", maxLength: 200, nullable: false, collation: "Latin1_General_100_BIN2"),
                    Acceptances = table.Column<byte[]>(type: "varbinary(max)", nullable: true),
                    FromVersion = table.Column<int>(type: "int", nullable: false),
                    WithdrawnBy = table.Column<int>(type: "int", nullable: true),
                    CreatedBy = table.Column<string>(type: "nvarchar(256)", maxLength: 256, nullable: false, collation: "Latin1_General_100_BIN2"),
                    CreatedAt = table.Column<DateTime>(type: "datetime2", nullable: false),
                    TenantId = table.Column<Guid>(type: "uniqueidentifier", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Rulings", x => x.Id);
                    table.ForeignKey(
                        name: "FK_Rulings_Portfolios_PortfolioId",
                        column: x => x.PortfolioId,
                        principalTable: "Portfolios",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_Rulings_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "SuspectReports",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "uniqueidentifier", nullable: false),
                    SummaryId = table.Column<Guid>(type: "uniqueidentifier", nullable: false),
                    Signs = table.Column<byte[]>(type: "varbinary(max)", nullable: false),
                    Incidents = table.Column<byte[]>(type: "varbinary(max)", nullable: false),
                    TenantId = table.Column<Guid>(type: "uniqueidentifier", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_SuspectReports", x => x.Id);
                    table.ForeignKey(
                        name: "FK_SuspectReports_PortfolioSummaries_SummaryId",
                        column: x => x.SummaryId,
                        principalTable: "PortfolioSummaries",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_SuspectReports_Tenants_TenantId",
                        column: x => x.TenantId,
                        principalTable: "Tenants",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Rulings_PortfolioId",
                table: "Rulings",
                column: "PortfolioId");

            migrationBuilder.CreateIndex(
                name: "IX_SuspectReports_SummaryId",
                table: "SuspectReports",
                column: "SummaryId");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Rulings");

            migrationBuilder.DropTable(
                name: "SuspectReports");

            migrationBuilder.DropColumn(
                name: "ExportChangeKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ExportKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "HasRegisterReads",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ImportChangeKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ImportKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "IntervalMinutes",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "IsReplayed",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "Layout",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "RewrittenAt",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "TotalKwh",
                table: "PortfolioSummaries");

            migrationBuilder.DropColumn(
                name: "TotalKwh",
                table: "MeterSummaries");

            migrationBuilder.DropColumn(
                name: "FilesClearedAt",
                table: "Erasures");

            migrationBuilder.DropColumn(
                name: "WaitingSince",
                table: "Deployments");
        }
    }
}
