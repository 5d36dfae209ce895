using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LoadForecast.Migrations.Sqlite.Migrations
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
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ExportKwh",
                table: "Uploads",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "HasRegisterReads",
                table: "Uploads",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<double>(
                name: "ImportChangeKwh",
                table: "Uploads",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ImportKwh",
                table: "Uploads",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "IntervalMinutes",
                table: "Uploads",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsReplayed",
                table: "Uploads",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "Layout",
                table: "Uploads",
                type: "TEXT",
                maxLength: 64,
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "RewrittenAt",
                table: "Uploads",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "PortfolioSummaries",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "MeterSummaries",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "FilesClearedAt",
                table: "Erasures",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "WaitingSince",
                table: "Deployments",
                type: "TEXT",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "Rulings",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "TEXT", nullable: false),
                    PortfolioId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Kind = table.Column<string>(type: "TEXT", maxLength: 20, nullable: false),
                    FirstDay = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    LastDay = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    Note = table.Column<string>(type: "TEXT", maxLength: 200, nullable: false),
                    Acceptances = table.Column<byte[]>(type: "BLOB", nullable: true),
                    FromVersion = table.Column<int>(type: "INTEGER", nullable: false),
                    WithdrawnBy = table.Column<int>(type: "INTEGER", nullable: true),
                    CreatedBy = table.Column<string>(type: "TEXT", maxLength: 256, nullable: false),
                    CreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false),
                    TenantId = table.Column<Guid>(type: "TEXT", nullable: false)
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
                    Id = table.Column<Guid>(type: "TEXT", nullable: false),
                    SummaryId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Signs = table.Column<byte[]>(type: "BLOB", nullable: false),
                    Incidents = table.Column<byte[]>(type: "BLOB", nullable: false),
                    TenantId = table.Column<Guid>(type: "TEXT", nullable: false)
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
